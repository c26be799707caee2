package org.pnmimo.io.capture;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Rearranged;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.layout.BatchGrid;
import org.pnmimo.io.layout.CaptureLayout;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.layout.LayoutChoice;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.io.layout.ListLayout;
import org.pnmimo.model.Constellation;

/** An open capture, whose sizes are known. An optional array is checked only when asked for, as a flag may replace it. */
public final class StoredCapture implements Closeable {
    private final Resources resources;
    private final CaptureFiles files;
    private final CaptureArrays arrays;
    private final boolean slots;
    /** Whether real arrays hold real and imaginary parts on their last axis. */
    private final boolean parts;

    private final SionnaGrid sionna;
    private final Optional<StoredArray> channels;
    private final Optional<StoredArray> sent;
    private final Optional<StoredArray> priors;
    private final StoredArray received;
    private final CaptureLayout layout;

    private StoredCapture(CaptureFiles files, LayoutFlags flags, @Nullable Constellation points, Resources resources)
            throws IOException {
        this.resources = resources;
        this.files = files;
        slots = flags.slots();
        arrays = new CaptureArrays(files, resources);
        Optional<StoredArray> pilots = arrays.channels().isPresent() ? Optional.empty() : arrays.pilots();
        StoredArray beside = arrays.channels().or(() -> pilots).orElseThrow(this::lacksChannels);
        parts = RealParts.areOnLastAxis(arrays, beside, flags, points, resources);
        StoredArray y = complex(arrays.received()).paired();
        if (y.form() == Form.TABLE && !y.encoding().complex()) {
            throw y.wrongShape("hold complex numbers such as 1+2i, or pairs of columns");
        }
        Optional<StoredArray> h = arrays.channels().map(this::complex);
        sionna = new SionnaGrid(arrays, h.orElse(null), y, flags, resources);
        channels = h.map(sionna::cut);
        received = sionna.cut(y);
        Optional<StoredArray> x = arrays.find("x", files.sent());
        sent = x.isEmpty() ? x : sionna.sent(complex(x.get()));
        priors = arrays.find("prior_llr", files.priors());
        layout = channels.isPresent()
                ? new LayoutChoice(channels.get(), received, flags, arrays.haveGridNames()).choose(hints(), reporter())
                : new LayoutChoice(sionna.pilots(complex(beside)), received, flags, arrays.haveGridNames())
                        .chooseByPilots(reporter());
    }

    /** The same as the other {@code open}, where no flag gives a constellation. */
    public static StoredCapture open(CaptureFiles files, LayoutFlags flags, Reporter reporter) throws IOException {
        return open(files, flags, null, reporter);
    }

    /** Opens the files and works out their layout, from the shapes and from the constellation that the flags give. */
    public static StoredCapture open(
            CaptureFiles files, LayoutFlags flags, @Nullable Constellation points, Reporter reporter)
            throws IOException {
        Resources resources = new Resources(reporter);
        try {
            return new StoredCapture(files, flags, points, resources);
        } catch (IOException | RuntimeException failure) {
            resources.close();
            throw failure;
        }
    }

    /** The batch axes. */
    public BatchGrid grid() {
        return layout.grid();
    }

    /** N. */
    public long vectors() {
        return layout.sizes().vectors();
    }

    /** nt. */
    public int streams() {
        return (int) layout.sizes().streams();
    }

    /** nr. */
    public int receiveAntennas() {
        return (int) layout.sizes().receiveAntennas();
    }

    /** Whether it says which symbols were sent. */
    public boolean hasSent() {
        return sent.isPresent();
    }

    /** Whether it has prior LLRs. */
    public boolean hasPriors() {
        return priors.isPresent();
    }

    /** Whether it has H. If not, it has pilots. */
    public boolean hasChannels() {
        return channels.isPresent();
    }

    /** The constellation that {@code qam} names for all streams. */
    public Optional<Constellation> constellation() throws IOException {
        Optional<int[]> orders = qams();
        if (orders.isPresent() && orders.get().length > 1) {
            throw new IllegalArgumentException("the capture's qam differs from stream to stream, and this command"
                    + " takes one for all: give --qam");
        }
        return orders.map(order -> Constellation.qam(order[0]));
    }

    /** The orders in {@code qam}: one for all streams, or one for each if they differ. */
    public Optional<int[]> qams() throws IOException {
        StoredArray qam = arrays.findNeeded("qam").orElse(null);
        if (qam == null) {
            return Optional.empty();
        }
        // A table repeats it in every row.
        boolean repeated = qam.form() == Form.TABLE;
        if (!repeated && qam.size() != 1 && qam.size() != streams()) {
            throw qam.wrongShape("be one number, or one for each of " + streams() + " streams");
        }
        int[] orders = LinkFiles.wholeNumbers(qam);
        int[] distinct = Arrays.stream(orders).distinct().toArray();
        if (repeated && distinct.length != 1) {
            throw new IllegalArgumentException(qam + " must be the same in every row");
        }
        return Optional.of(distinct.length == 1 ? distinct : orders);
    }

    /** Each subcarrier's signed number. A slot needs them right; elsewhere they only help, so bad ones are left aside. */
    public Optional<int[]> bins(int subcarriers) throws IOException {
        try {
            StoredArray stored = arrays.find("bins", null).orElse(null);
            if (stored == null) {
                return sionna.bins();
            }
            if (stored.size() != subcarriers) {
                throw stored.wrongShape("have a number for each of " + subcarriers + " subcarriers");
            }
            int[] bins = LinkFiles.wholeNumbers(stored);
            if (Arrays.stream(bins).distinct().count() < subcarriers) {
                throw new IllegalArgumentException(stored + " must name each subcarrier once");
            }
            return Optional.of(bins);
        } catch (IllegalArgumentException refusal) {
            return leaveAside(refusal);
        }
    }

    /** Its frames, with {@code block} vectors in a step if the user gave that. Each gap in a recording starts a frame. */
    public FrameLayout frames(@Nullable Integer block) {
        long[] breaks = Arrays.stream(received.breaks())
                .map(element -> Math.ceilDiv(element, receiveAntennas()))
                .filter(vector -> vector > 0 && vector < vectors())
                .distinct()
                .toArray();
        return new FrameLayout(grid(), block, breaks);
    }

    /** Q. */
    public Optional<double[][]> phaseCovarianceRad2() throws IOException {
        StoredArray q = arrays.findMatrix("Q", array -> isSquare(array, (long) streams() + receiveAntennas()))
                .orElse(null);
        return q == null ? Optional.empty() : Optional.of(LinkFiles.phaseCovarianceRad2(q));
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    CaptureLayout layout() {
        return layout;
    }

    CaptureArrays arrays() {
        return arrays;
    }

    Reporter reporter() {
        return resources.reporter();
    }

    ItemReader received() {
        return layout.received(received);
    }

    Optional<ItemReader> sent() {
        return sent.map(x -> layout.symbols(x).orElseThrow(() -> misfit(x, streams())));
    }

    Optional<ItemReader> priors(int bitsPerSymbol) {
        return priors.map(
                llrs -> layout.bits(llrs, bitsPerSymbol).orElseThrow(() -> misfit(llrs, streams(), bitsPerSymbol)));
    }

    Optional<ItemReader> pilots() throws IOException {
        Optional<StoredArray> stored = arrays.pilots();
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        StoredArray known = sionna.pilots(complex(stored.get()));
        return Optional.of(layout.pilots(known).orElseThrow(() -> misfit(known, streams())));
    }

    Optional<ItemReader> pilotMask() throws IOException {
        try {
            return arrays.find("pilot_mask", null)
                    .map(sionna::cut)
                    .map(marks -> layout.marks(marks).orElseThrow(() -> misfit(marks, streams())));
        } catch (IllegalArgumentException refusal) {
            return leaveAside(refusal);
        }
    }

    Optional<StoredArray> noiseCovariance() throws IOException {
        Optional<StoredArray> s = files.noiseCovariance() != null
                ? arrays.find("S", files.noiseCovariance())
                : arrays.findMatrix(
                        "S", array -> isSquare(array, receiveAntennas()) && LinkFiles.isOneCovariance(array));
        return s.map(array -> {
            long[] shape = array.shape();
            boolean matrices = shape.length > 2
                    && shape[shape.length - 2] == receiveAntennas()
                    && shape[shape.length - 3] == receiveAntennas();
            return matrices ? complex(array) : array;
        });
    }

    Optional<StoredArray> channelErrors() throws IOException {
        return (files.channelError() != null ? arrays.find("err_var", files.channelError()) : arrays.channelErrors())
                .map(sionna::cut);
    }

    String describeChannels() {
        return channels.orElseThrow(this::lacksChannels).describeShape();
    }

    IllegalArgumentException lacksChannels() {
        return arrays.missing("H", "--channel");
    }

    IllegalArgumentException misfit(StoredArray array, long... item) {
        return array.wrongShape("have shape " + layout.describe(item));
    }

    private <T> Optional<T> leaveAside(IllegalArgumentException refusal) {
        if (slots) {
            throw refusal;
        }
        reporter().warn(refusal.getMessage() + ", so it is left aside");
        return Optional.empty();
    }

    private StoredArray complex(StoredArray array) {
        return parts && Rearranged.mayBeParts(array) ? Rearranged.fromParts(array, resources) : array;
    }

    /** An array that cannot be read is no evidence, and is reported later unless a flag replaces it. */
    private List<Predicate<ListLayout>> hints() throws IOException {
        List<Predicate<ListLayout>> hints = new ArrayList<>();
        addHint(hints, "Q", (q, sizes) -> isSquare(q, sizes.streams() + sizes.receiveAntennas()));
        addHint(
                hints,
                "S",
                (s, sizes) -> isSquare(s, sizes.receiveAntennas())
                        || (s.shape().length == 3
                                && (double) sizes.vectors() * sizes.receiveAntennas() * sizes.receiveAntennas()
                                        == (double) s.size()));
        for (String noise : List.of("snr_db", "noise_var")) {
            addHint(hints, noise, (values, sizes) -> values.size() == 1 || values.size() == sizes.vectors());
        }
        sent.ifPresent(x ->
                hints.add(reading -> reading.fits(x.paired(), reading.sizes().streams())));
        return hints;
    }

    private void addHint(List<Predicate<ListLayout>> hints, String name, BiPredicate<StoredArray, Sizes> agrees)
            throws IOException {
        arrays.peek(name).ifPresent(array -> hints.add(reading -> agrees.test(array, reading.sizes())));
    }

    private static boolean isSquare(StoredArray matrix, long side) {
        return (double) side * side == (double) matrix.size();
    }
}
