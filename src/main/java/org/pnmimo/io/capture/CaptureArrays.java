package org.pnmimo.io.capture;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;

/** Finds a capture's arrays by their usual names or by others, at any depth, and says what it took as what. */
final class CaptureArrays {
    /** An array, and its path if it has one. */
    private record Found(ArrayFile file, String path, StoredArray array) {
        boolean isNamed(String name) {
            return ArrayFile.lastName(path).equalsIgnoreCase(name);
        }

        Optional<String> beside(String name) throws IOException {
            return file.locate(ArrayFile.folder(path) + name);
        }
    }

    private final Resources resources;
    private final @Nullable ArrayFile capture;
    private final @Nullable Found channels;
    private final Found received;
    /** The group or struct of y, with a slash, if that is in the capture's file. */
    private final String home;

    private final Set<String> said = new HashSet<>();

    CaptureArrays(CaptureFiles files, Resources resources) throws IOException {
        this.resources = resources;
        capture = files.capture() == null ? null : open(files.capture());
        channels = lookUp("H", List.of("Hest", "h_hat"), files.channel(), "--channel");
        Found y = lookUp("y", List.of("rx", "rxGrid"), files.received(), "--received");
        if (y == null) {
            throw channels == null ? missing("H", "--channel") : missing("y", "--received");
        }
        received = y;
        boolean within = capture != null
                && Files.isSameFile(
                        capture.source().file(), received.file.source().file());
        home = within ? ArrayFile.folder(received.path) : scope();
        if (channels == null) {
            return;
        }
        boolean chosen = files.channel() != null && files.channel().name() != null;
        Optional<String> estimate = chosen || !channels.isNamed("H") ? Optional.empty() : channels.beside("h_hat");
        if (estimate.isPresent()) {
            resources
                    .reporter()
                    .warn(channels.array + " is taken as H, not the estimate beside it;"
                            + " choose with --channel " + channels.file.source().file() + ":"
                            + Messages.printable(estimate.get()) + " or :" + Messages.printable(channels.path));
        }
    }

    Optional<StoredArray> channels() {
        return Optional.ofNullable(channels).map(Found::array);
    }

    StoredArray received() {
        return received.array;
    }

    /** The known symbols. The 5G Toolbox's name for them counts only where they must stand in for H. */
    Optional<StoredArray> pilots() throws IOException {
        Optional<StoredArray> pilots = find("pilots", null);
        return pilots.isPresent() || channels != null ? pilots : take(locate("refGrid", false), "pilots");
    }

    /** The refusal of a capture that lacks H or y. */
    IllegalArgumentException missing(String name, String flag) {
        ArrayFile file = Objects.requireNonNull(capture);
        return new IllegalArgumentException(file.missing(scope() + name).getMessage() + "; give " + name + " with "
                + flag + (file.names().isEmpty() ? "" : " " + file.source().file() + ":NAME"));
    }

    /** Whether H or y has a name that Sionna or the 5G Toolbox gives to a grid. */
    boolean haveGridNames() {
        return received.isNamed("rxGrid")
                || (channels != null
                        && channels.isNamed("h_hat")
                        && channels.array.shape().length == 7
                        && channels.file.names().size() > 1);
    }

    /** The array {@code err_var}, if H is the {@code h_hat} beside it. */
    Optional<StoredArray> channelErrors() throws IOException {
        if (channels == null || !channels.isNamed("h_hat")) {
            return Optional.empty();
        }
        Optional<String> path = channels.beside("err_var");
        return path.isEmpty()
                ? Optional.empty()
                : Optional.of(take(channels.file, path.get(), "the channel error").array);
    }

    /** The array that a flag names, or else the capture's own. */
    Optional<StoredArray> find(String name, @Nullable ArraySource override) throws IOException {
        return override == null
                ? take(locate(name, !home.isEmpty()), name)
                : Optional.of(open(override).getOrOnly(name));
    }

    /** An array that the command cannot do without, and so looks for everywhere, under other names too. */
    Optional<StoredArray> findNeeded(String name, String... otherNames) throws IOException {
        Optional<String> path = locate(name, true);
        if (path.isPresent()) {
            return take(path, name);
        }
        List<String> others = new ArrayList<>();
        for (String other : otherNames) {
            locate(other, true).ifPresent(others::add);
        }
        return take(only(others, name, "--snr"), name);
    }

    /**
     * The matrix S or Q. In small letters these are common names for other things, such as the sent symbols, so those
     * count only if they could be the matrix.
     */
    Optional<StoredArray> findMatrix(String name, Predicate<StoredArray> fits) throws IOException {
        Optional<String> path = locate(name, !home.isEmpty());
        if (path.isEmpty()
                || ArrayFile.lastName(path.get()).equals(name)
                || peek(name).filter(fits).isPresent()) {
            return take(path, name);
        }
        say("left " + Messages.printable(path.get()) + " aside: it does not have the shape of " + name);
        return Optional.empty();
    }

    /** An array that may serve as evidence. It says nothing, and refuses nothing. */
    Optional<StoredArray> peek(String name) throws IOException {
        try {
            Optional<String> path = locate(name, !home.isEmpty());
            return path.isEmpty()
                    ? Optional.empty()
                    : Objects.requireNonNull(capture).find(path.get());
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** Beside y, or in a group around it; and, if {@code anywhere}, elsewhere unless the file has other runs. */
    private Optional<String> locate(String name, boolean anywhere) throws IOException {
        if (capture == null) {
            return Optional.empty();
        }
        for (String folder = home; ; folder = ArrayFile.folder(folder.substring(0, folder.length() - 1))) {
            Optional<String> path = capture.locate(folder + name);
            if (path.isPresent()) {
                return path;
            }
            if (folder.isEmpty()) {
                break;
            }
        }
        boolean alone = anywhere && (home.isEmpty() || capture.countNested(ArrayFile.lastName(received.path)) <= 1);
        return alone ? capture.search(name) : Optional.empty();
    }

    /** Null if no flag gives the array and the capture lacks it. */
    private @Nullable Found lookUp(String name, List<String> otherNames, @Nullable ArraySource override, String flag)
            throws IOException {
        ArrayFile file = override == null ? Objects.requireNonNull(capture) : open(override);
        if (override != null && override.name() != null) {
            return new Found(file, file.chosenPath().orElse(""), file.getOrOnly(name));
        }
        String scope = override == null ? scope() : "";
        Optional<String> path = file.anywhere(scope + name);
        if (path.isEmpty()) {
            List<String> others = new ArrayList<>();
            for (String other : otherNames) {
                file.anywhere(scope + other).ifPresent(others::add);
            }
            path = only(others, name, flag + " " + file.source().file() + ":NAME");
        }
        if (path.isPresent()) {
            return take(file, path.get(), name);
        }
        return override == null ? null : new Found(file, "", file.unnamed(name));
    }

    /** The group or struct in {@code CAPTURE:NAME}, with a slash. */
    private String scope() {
        String name = capture == null ? null : capture.source().name();
        return name == null ? "" : name.replaceAll("^/+|/+$", "") + "/";
    }

    private static Optional<String> only(List<String> paths, String name, String flag) {
        if (paths.size() > 1) {
            throw new IllegalArgumentException("the capture has several arrays that could be " + name + ": "
                    + Messages.printable(String.join(", ", paths)) + "; keep one, or give " + flag);
        }
        return paths.stream().findFirst();
    }

    private Optional<StoredArray> take(Optional<String> path, String name) throws IOException {
        return path.isEmpty()
                ? Optional.empty()
                : Optional.of(take(Objects.requireNonNull(capture), path.get(), name).array);
    }

    private Found take(ArrayFile file, String path, String name) throws IOException {
        StoredArray array = file.get(path);
        if (!path.equalsIgnoreCase(name)) {
            say("took " + Messages.printable(path) + " as " + name);
        }
        return new Found(file, path, array);
    }

    private void say(String note) {
        if (said.add(note)) {
            resources.reporter().note(note);
        }
    }

    private ArrayFile open(ArraySource source) throws IOException {
        return resources.keep(ArrayFile.open(source, resources.reporter()));
    }
}
