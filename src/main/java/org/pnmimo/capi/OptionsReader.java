package org.pnmimo.capi;

import java.util.Arrays;
import java.util.Optional;
import org.pnmimo.capi.Header.Options;

/** The values in a {@code pnmimo_options}, in which zero stands for the default. Valid during {@code pnmimo_create}. */
final class OptionsReader {
    private final Struct<Options> options;

    OptionsReader(Struct<Options> options) {
        this.options = options;
    }

    boolean isSet(Options field) {
        return options.isSet(field);
    }

    /** Refuses the fields that are set, each by its name and this reason. */
    void refuse(String reason, Options... fields) {
        options.refuse(fields, reason);
    }

    /** The field, if it is set. */
    Optional<Options> given(Options field) {
        return isSet(field) ? Optional.of(field) : Optional.empty();
    }

    long word(Options field) {
        return options.word(field);
    }

    int integer(Options field) {
        return Struct.narrowed(field, word(field));
    }

    double real(Options field) {
        return options.real(field);
    }

    /** The one number that a field points to. */
    Optional<Double> realBehind(Options field) {
        return given(field).map(this::word).map(Memory::real);
    }

    double[] reals(Options field, int count) {
        return Memory.read(word(field), new double[count]);
    }

    Optional<int[]> integers(Options field, int count) {
        return given(field).map(_ -> options.integersBehind(field, count));
    }

    Optional<String> text(Options field) {
        return given(field).map(this::word).map(Memory.ALL::getString);
    }

    <T> Optional<T> choice(Options field, T[] choices) {
        return text(field)
                .map(name -> Arrays.stream(choices)
                        .filter(choice -> choice.toString().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("%s must be one of %s, found '%s'"
                                .formatted(Struct.name(field), Arrays.toString(choices), name))));
    }
}
