package org.pnmimo.io.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;

/** A capture with any number of batch axes, each axis of H and y named by a letter as in {@code --axes}. */
final class GridLayout implements CaptureLayout {
    /** Batch, receiver, antenna, transmitter, stream, symbol and subcarrier. */
    static final String SIONNA = "burttsf,bursf";

    private final String axes;
    private final String channelLetters;
    private final String receivedLetters;
    private final Alignment alignment;
    private final ItemReader channels;

    /** @throws IllegalArgumentException if the letters are malformed, or do not fit the shapes */
    GridLayout(StoredArray h, StoredArray y, String letters) {
        axes = letters.toLowerCase(Locale.ROOT);
        String[] parts = axes.split(",", -1);
        if (!axes.matches("[a-z]+,[a-su-z]+") || repeats(parts[0].replaceFirst("t", "T")) || repeats(parts[1])) {
            throw new IllegalArgumentException("--axes must have a letter for each axis of H and of y, as in frt,sfr:"
                    + " each letter once, but t up to twice and in H only, found " + letters);
        }
        channelLetters = parts[0].replaceFirst("t(?=.*t)", "T");
        receivedLetters = parts[1];
        long[] hShape = shape(h, parts[0]);
        long[] yShape = shape(y, parts[1]);
        String batch = receivedLetters.replace("r", "");
        if (isSionna() && length(yShape, receivedLetters, 'u') == 1) {
            batch = batch.replace("u", "");
        }
        BatchGrid grid = batch.isEmpty()
                ? new BatchGrid("N", 1)
                : new BatchGrid(
                        batch,
                        batch.chars()
                                .mapToLong(letter -> length(yShape, receivedLetters, letter))
                                .toArray());
        long transmitters = length(hShape, channelLetters, 'T');
        Sizes sizes = new Sizes(
                grid.vectors(),
                length(yShape, receivedLetters, 'r'),
                transmitters * length(hShape, channelLetters, 't'));
        String shapes = h + " has " + h.describeShape() + " and " + y + " has " + y.describeShape();
        sizes.requireWithinLimits(shapes + ", which with --axes " + letters);
        alignment = new Alignment(grid, sizes, transmitters);
        channels = alignment
                .broadcast(h, "rt", channelLetters)
                .filter(_ -> length(hShape, channelLetters, 'r') == sizes.receiveAntennas())
                .orElseThrow(() -> new IllegalArgumentException("with --axes " + letters
                        + ", H must have y's antennas, and" + " along each batch axis y's length or 1, but " + shapes));
    }

    /** The value of {@code --axes} that gives this layout. */
    String axes() {
        return axes;
    }

    boolean isSionna() {
        return axes.equals(SIONNA);
    }

    @Override
    public Sizes sizes() {
        return alignment.sizes();
    }

    @Override
    public BatchGrid grid() {
        return alignment.grid();
    }

    @Override
    public ItemReader channels() {
        return channels;
    }

    @Override
    public ItemReader received(StoredArray y) {
        return alignment.exact(y, "r", receivedLetters).orElseThrow();
    }

    @Override
    public Optional<ItemReader> symbols(StoredArray array) {
        return alignment.exact(array.paired(), "t", symbolLetters().toArray(String[]::new));
    }

    @Override
    public Optional<ItemReader> marks(StoredArray array) {
        return alignment.broadcast(
                array,
                "t",
                Stream.concat(symbolLetters(), Stream.of(grid().letters())).toArray(String[]::new));
    }

    @Override
    public Optional<ItemReader> bits(StoredArray array, int bitsPerSymbol) {
        return new Alignment(grid(), sizes(), alignment.transmitters(), bitsPerSymbol)
                .exact(
                        array,
                        "tB",
                        Stream.concat(Stream.of(grid().letters() + "t"), symbolLetters())
                                .map(letters -> letters + "B")
                                .toArray(String[]::new));
    }

    /** Sionna's noise has the first axes of y, where NumPy would line up the last. */
    @Override
    public Optional<ItemReader> numbers(StoredArray array) {
        return isSionna()
                ? alignment.broadcast(array, "", "b", "bu", "bu1")
                : alignment.broadcast(array, "", grid().letters());
    }

    @Override
    public Optional<ItemReader> antennas(StoredArray array) {
        return alignment
                .exact(array, "r", "r", "1r")
                .or(() -> alignment.broadcast(array, "r", isSionna() ? "bur" : "r", receivedLetters));
    }

    @Override
    public Optional<ItemReader> covariances(StoredArray array) {
        long nr = sizes().receiveAntennas();
        // A matrix that had to be repeated along its own rows or columns is no covariance.
        return alignment
                .broadcast(
                        array,
                        "Rr",
                        grid().letters() + "Rr",
                        receivedLetters.replace("r", "") + "Rr",
                        receivedLetters.replace("r", "Rr"))
                .filter(reader -> array.size()
                        == nr * nr * grid().along(reader::variesAlong).count());
    }

    @Override
    public Optional<ItemReader> likeChannels(StoredArray array) {
        return alignment.broadcast(array, "rt", channelLetters);
    }

    @Override
    public String describe(long... item) {
        return Shapes.text(LongStream.concat(Arrays.stream(grid().shape()), Arrays.stream(item))
                .toArray());
    }

    private Stream<String> symbolLetters() {
        return symbolLetters(isSionna(), receivedLetters, grid().letters()).stream();
    }

    /** The axes that x may have: like y, with streams for antennas; or else like the outputs. */
    static List<String> symbolLetters(boolean sionna, String received, String batch) {
        String outputs = batch + "t";
        if (sionna) {
            return List.of("bTtsf", outputs);
        }
        String streams = received.contains("r") ? received : received + "r";
        return List.of(streams.replace("r", "t"), streams.replace("r", "Tt"), outputs);
    }

    private static long[] shape(StoredArray array, String letters) {
        return Alignment.shape(array, letters.length())
                .orElseThrow(() -> array.wrongShape("have an axis for each letter of " + letters + " in --axes"));
    }

    private static long length(long[] shape, String letters, int letter) {
        return letters.indexOf(letter) < 0 ? 1 : shape[letters.indexOf(letter)];
    }

    private static boolean repeats(String letters) {
        return letters.chars().distinct().count() < letters.length();
    }
}
