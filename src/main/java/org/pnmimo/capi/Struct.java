package org.pnmimo.capi;

import java.util.Arrays;
import java.util.Locale;

/** Java's copy of one of the {@link Header}'s structs. One copy costs less in the interpreter than a read for each field. */
@SuppressWarnings("EnumOrdinal") // The enums are printed in the order of the fields.
final class Struct<F extends Enum<F>> {
    private final long[] words;

    /** All zero. */
    Struct(F[] fields) {
        words = new long[fields.length];
    }

    /** As the header spells it. */
    static String name(Enum<?> field) {
        return field.name().toLowerCase(Locale.ROOT);
    }

    /** One field of a struct, without a copy. */
    static long wordAt(long address, Enum<?> field) {
        return Memory.word(address + (long) Long.BYTES * field.ordinal());
    }

    static int narrowed(Enum<?> field, long value) {
        if (value != (int) value) {
            throw new IllegalArgumentException(name(field) + " is out of range, found " + value);
        }
        return (int) value;
    }

    long bytes() {
        return (long) Long.BYTES * words.length;
    }

    Struct<F> readFrom(long address) {
        Memory.read(address, words);
        return this;
    }

    void writeTo(long address) {
        Memory.write(address, words);
    }

    Struct<F> set(F field, long word) {
        words[field.ordinal()] = word;
        return this;
    }

    /** An integer or a pointer. */
    long word(F field) {
        return words[field.ordinal()];
    }

    boolean isSet(F field) {
        return words[field.ordinal()] != 0;
    }

    double real(F field) {
        return Double.longBitsToDouble(words[field.ordinal()]);
    }

    /** A field that counts something. */
    int count(F field) {
        long count = words[field.ordinal()];
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(name(field) + " must be 0 to " + Integer.MAX_VALUE + ", found " + count);
        }
        return (int) count;
    }

    /** The array of 64-bit integers that a field points to. */
    int[] integersBehind(F field, int count) {
        return Arrays.stream(Memory.read(word(field), new long[count]))
                .mapToInt(value -> narrowed(field, value))
                .toArray();
    }

    /** Refuses the fields that are set, each by its name and this reason. */
    void refuse(F[] fields, String reason) {
        for (F field : fields) {
            if (isSet(field)) {
                throw new IllegalArgumentException(name(field) + " " + reason);
            }
        }
    }

    /** The one of these pointers that is set, or the first if none is. */
    F oneOf(F[] fields) {
        F chosen = fields[0];
        for (int i = 1; i < fields.length; i++) {
            if (isSet(fields[i])) {
                if (isSet(chosen)) {
                    throw new IllegalArgumentException(
                            "give either " + name(chosen) + " or " + name(fields[i]) + ", not both");
                }
                chosen = fields[i];
            }
        }
        return chosen;
    }
}
