package org.pnmimo.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.StoredArray.Form;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.NoiseCovariance;

/** An open capture, whose sizes are known. An optional array is checked only when asked for, as a flag may replace it. */
public final class Capture implements Closeable {
    private final Resources resources;
    private final @Nullable ArrayFile arrays;
    private final Optional<StoredArray> sent;
    private final Optional<StoredArray> priors;
    private final StoredArray received;
    private final Layout layout;

    private Capture(CaptureFiles files, LayoutFlags flags, Resources resources) throws IOException {
        this.resources = resources;
        arrays = files.capture() == null ? null : resources.keep(ArrayFile.open(files.capture()));
        StoredArray channels = required("H", files.channel(), "--channel");
        received = required("y", files.received(), "--received").paired();
        if (received.form() == Form.TABLE && !received.encoding().complex()) {
            throw received.wrongShape("hold complex numbers such as 1+2i, or pairs of columns");
        }
        sent = find("x", files.sent());
        priors = find("prior_llr", files.priors());
        layout = new LayoutInference(flags).ofCapture(channels, received, hints());
    }

    /** Opens the files and works out their layout, from the shapes alone. */
    public static Capture open(CaptureFiles files, LayoutFlags flags) throws IOException {
        Resources resources = new Resources();
        try {
            return new Capture(files, flags, resources);
        } catch (IOException | RuntimeException failure) {
            resources.close();
            throw failure;
        }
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

    /** The constellation that {@code qam} names. */
    public Optional<Constellation> constellation() throws IOException {
        StoredArray qam = find("qam", null).orElse(null);
        if (qam == null) {
            return Optional.empty();
        }
        // A table repeats it in every row.
        double[] orders = qam.form() == Form.TABLE
                ? Arrays.stream(qam.reals()).distinct().toArray()
                : new double[] {qam.scalar()};
        if (orders.length != 1) {
            throw new IllegalArgumentException(qam + " must be the same in every row");
        }
        return Optional.of(Constellation.qam(LinkFiles.wholeNumber(qam, orders[0])));
    }

    /** Q. */
    public Optional<double[][]> phaseCovarianceRad2() throws IOException {
        StoredArray q = find("Q", null).orElse(null);
        return q == null ? Optional.empty() : Optional.of(LinkFiles.phaseCovarianceRad2(q));
    }

    /** S. */
    public Optional<NoiseCovariance> noiseCovariance() throws IOException {
        StoredArray s = find("S", null).orElse(null);
        return s == null ? Optional.empty() : Optional.of(LinkFiles.noiseCovariance(s));
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    Layout layout() {
        return layout;
    }

    Batch received() {
        return new Batch(received, layout.axis(), receiveAntennas());
    }

    Optional<Batch> sent() {
        return sent.map(x -> layout.batch(x.paired(), streams()).orElseGet(() -> perVector(x, streams())));
    }

    Optional<Batch> priors(int bitsPerSymbol) {
        return priors.map(llrs -> perVector(llrs, streams(), bitsPerSymbol));
    }

    Batch perVector(StoredArray array, long... item) {
        return layout.batch(array, item)
                .orElseThrow(() -> array.wrongShape(
                        "have shape " + Shapes.text(layout.axis().shape(vectors(), item))));
    }

    Optional<StoredArray> find(String name, @Nullable Path override) throws IOException {
        if (override != null) {
            return Optional.of(resources.keep(ArrayFile.open(override)).getOrOnly(name));
        }
        return arrays == null ? Optional.empty() : arrays.find(name);
    }

    private StoredArray required(String name, @Nullable Path override, String flag) throws IOException {
        if (override == null && arrays != null && arrays.find(name).isEmpty()) {
            throw new IllegalArgumentException(arrays.missing(name).getMessage() + "; give " + name + " with " + flag);
        }
        return find(name, override).orElseThrow();
    }

    private List<Predicate<Layout>> hints() throws IOException {
        List<Predicate<Layout>> hints = new ArrayList<>();
        addHint(hints, "Q", (q, sizes) -> isSquare(q, sizes.streams() + sizes.receiveAntennas()));
        addHint(hints, "S", (s, sizes) -> isSquare(s, sizes.receiveAntennas()));
        for (String noise : List.of("snr_db", "noise_var")) {
            addHint(hints, noise, (values, sizes) -> values.size() == 1 || values.size() == sizes.vectors());
        }
        sent.ifPresent(x ->
                hints.add(reading -> reading.fits(x.paired(), reading.sizes().streams())));
        return hints;
    }

    private void addHint(List<Predicate<Layout>> hints, String name, BiPredicate<StoredArray, Sizes> agrees)
            throws IOException {
        try {
            find(name, null).ifPresent(array -> hints.add(reading -> agrees.test(array, reading.sizes())));
        } catch (IllegalArgumentException _) {
            // It is no evidence, and is reported later unless a flag replaces it.
        }
    }

    private static boolean isSquare(StoredArray matrix, long side) {
        return (double) side * side == (double) matrix.size();
    }
}
