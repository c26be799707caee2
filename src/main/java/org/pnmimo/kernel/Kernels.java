package org.pnmimo.kernel;

import java.lang.reflect.Constructor;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.backend.JitFeatures;
import org.pnmimo.kernel.backend.Lapack;
import org.pnmimo.kernel.backend.LapackDenseKernels;
import org.pnmimo.kernel.backend.LapackFinder;
import org.pnmimo.kernel.backend.NativeCalls;
import org.pnmimo.kernel.backend.NativeLibrary;
import org.pnmimo.kernel.backend.VectorBackend;
import org.pnmimo.kernel.move.Mover;
import org.pnmimo.kernel.state.Triangle;
import org.pnmimo.kernel.template.AdmissionKernels;
import org.pnmimo.kernel.template.ChannelKernels;
import org.pnmimo.kernel.template.CovarianceKernels;
import org.pnmimo.kernel.template.DemapKernels;
import org.pnmimo.kernel.template.DenseKernels;
import org.pnmimo.kernel.template.ElementaryKernels;
import org.pnmimo.kernel.template.FilterKernels;
import org.pnmimo.kernel.template.LeafKernels;
import org.pnmimo.kernel.template.LinearKernels;
import org.pnmimo.kernel.template.OrderKernels;
import org.pnmimo.kernel.template.OutputKernels;
import org.pnmimo.kernel.template.PathKernels;
import org.pnmimo.kernel.template.PhaseKernels;
import org.pnmimo.kernel.template.PosteriorKernels;
import org.pnmimo.kernel.template.QuadraticKernels;
import org.pnmimo.kernel.template.RivalKernels;
import org.pnmimo.kernel.template.RotationKernels;
import org.pnmimo.kernel.template.SphereKernels;
import org.pnmimo.kernel.template.SymbolKernels;
import org.pnmimo.kernel.template.TreeKernels;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Precision;

/**
 * A back end in one precision: its kernels by subject, and how many problems each call works on. For one thread. Each
 * subject's class is loaded when it is first asked for, since a short job needs few of them.
 */
public final class Kernels {
    private static final AtomicBoolean FALLBACK_ANNOUNCED = new AtomicBoolean();

    private final Backend backend;
    private final boolean single;
    private final int lanes;
    /** What the names of the generated twins start with. */
    private final String prefix;

    private final Mover mover;
    private final @Nullable NativeCalls calls;

    private @Nullable DenseKernels dense;
    private @Nullable ChannelKernels channel;
    private @Nullable OrderKernels order;
    private @Nullable SymbolKernels symbols;
    private @Nullable PhaseKernels phase;
    private @Nullable RotationKernels rotation;
    private @Nullable SphereKernels sphere;
    private @Nullable FilterKernels filter;
    private @Nullable TreeKernels tree;
    private @Nullable LeafKernels leaves;
    private @Nullable CovarianceKernels covariance;
    private @Nullable ElementaryKernels elementary;
    private @Nullable AdmissionKernels admission;
    private @Nullable OutputKernels output;
    private @Nullable LinearKernels linear;
    private @Nullable DemapKernels demap;
    private @Nullable PosteriorKernels posterior;
    private @Nullable PathKernels paths;
    private @Nullable RivalKernels rivals;
    private @Nullable QuadraticKernels quadratic;

    private Kernels(Backend backend, boolean single, boolean wide) {
        this.backend = backend;
        this.single = single;
        boolean vector = backend == Backend.VECTOR;
        calls = backend == Backend.NATIVE ? new NativeCalls(NativeLibrary.of(single)) : null;
        lanes = calls != null
                ? calls.library().registerBytes() / (single ? Float.BYTES : Double.BYTES)
                : !vector ? 1 : wide ? VectorBackend.WIDE_LANES : VectorBackend.lanes() * (single ? 2 : 1);
        mover = vector ? VectorBackend.mover() : new Mover();
        if (calls != null) {
            prefix = "Native";
        } else if (single) {
            prefix = wide ? "WideSingle" : vector ? "VectorSingle" : "ScalarSingle";
        } else if (vector) {
            prefix = VectorBackend.hasMasksOfDoubles() ? "Vector" : "Maskless";
        } else {
            // The twins use Math.fma. Without the instruction, the templates run as they stand.
            prefix = JitFeatures.HAS_FMA ? "Scalar" : "";
        }
        if (backend == Backend.LAPACK) {
            dense = new LapackDenseKernels(Lapack.load());
        }
    }

    public static Kernels of(Backend backend) {
        return of(backend, Precision.DOUBLE);
    }

    /**
     * The kernels of a back end; for {@link Backend#AUTO}, the fastest on batches. Without FMA there are no kernels for
     * floats, and those for doubles stand in.
     */
    public static Kernels of(Backend backend, Precision precision) {
        Optional<String> reason = whyUnavailable(backend);
        if (reason.isPresent()) {
            throw new UnsupportedOperationException("the " + backend + " back end cannot run: " + reason.get());
        }
        if (backend == Backend.LAPACK && precision == Precision.SINGLE) {
            throw new UnsupportedOperationException("the lapack back end has no single precision");
        }
        Backend chosen = backend == Backend.AUTO ? fastest() : backend;
        return new Kernels(
                chosen, precision == Precision.SINGLE && (chosen == Backend.NATIVE || JitFeatures.HAS_FMA), false);
    }

    /** What {@link Backend#AUTO} comes to on long batches. If that is not the native back end, it says once why. */
    public static Backend fastest() {
        Optional<String> notNative = whyUnavailable(Backend.NATIVE);
        if (notNative.isEmpty()) {
            return Backend.NATIVE;
        }
        Optional<String> notVector = whyUnavailable(Backend.VECTOR);
        if (!FALLBACK_ANNOUNCED.getAndSet(true)) {
            System.err.println(
                    notVector.isEmpty()
                            ? "pnmimo: not using the native back end, because " + notNative.get()
                            : "pnmimo: using the scalar back end, because " + notNative.get() + ", and "
                                    + notVector.get());
        }
        return notVector.isEmpty() ? Backend.VECTOR : Backend.SCALAR;
    }

    /** The name of what the native back end runs, where it can run. */
    public static String instructionSet() {
        return NativeLibrary.of(false).instructionSet().toString();
    }

    public static Optional<String> whyUnavailable(Backend backend) {
        return switch (backend) {
            case AUTO, SCALAR -> Optional.empty();
            case VECTOR -> JitFeatures.whyNoVectors();
            case NATIVE -> NativeLibrary.whyUnavailable();
            case LAPACK -> LapackFinder.whyUnavailable();
        };
    }

    /** For work of many short kernels: these, or where there are any, wide ones. They lack the searches and the fan. */
    public Kernels widened() {
        return single && backend == Backend.VECTOR ? new Kernels(backend, true, true) : this;
    }

    public Backend backend() {
        return backend;
    }

    @Supplied
    public boolean isSingle() {
        return single;
    }

    @Supplied
    public int lanes() {
        return lanes;
    }

    public Matrix matrix(int rows, int columns) {
        return new Matrix(rows, columns, lanes, single, calls == null ? null : calls.memory());
    }

    public Matrix row(int length) {
        return matrix(1, length);
    }

    /** A triangle with room for {@code extraColumns} right-hand sides beside it. */
    public Triangle triangle(int order, int extraColumns) {
        return new Triangle(order, matrix(order, order + extraColumns), row(order));
    }

    public Settings settings(int count) {
        return new Settings(
                count, calls == null ? null : calls.memory().allocate((long) count * Double.BYTES, Double.BYTES));
    }

    /** Null on the back ends in Java. */
    public @Nullable NativeCalls nativeCalls() {
        return calls;
    }

    public Mover mover() {
        return mover;
    }

    public DenseKernels dense() {
        if (dense == null) {
            dense = twin(DenseKernels.class);
        }
        return dense;
    }

    public ChannelKernels channel() {
        if (channel == null) {
            channel = twin(ChannelKernels.class);
        }
        return channel;
    }

    public OrderKernels order() {
        if (order == null) {
            order = twin(OrderKernels.class);
        }
        return order;
    }

    public SymbolKernels symbols() {
        if (symbols == null) {
            symbols = twin(SymbolKernels.class);
        }
        return symbols;
    }

    public PhaseKernels phase() {
        if (phase == null) {
            phase = twin(PhaseKernels.class);
        }
        return phase;
    }

    public RotationKernels rotation() {
        if (rotation == null) {
            rotation = twin(RotationKernels.class);
        }
        return rotation;
    }

    public SphereKernels sphere() {
        if (sphere == null) {
            sphere = twin(SphereKernels.class);
        }
        return sphere;
    }

    public FilterKernels filter() {
        if (filter == null) {
            filter = twin(FilterKernels.class);
        }
        return filter;
    }

    public TreeKernels tree() {
        if (tree == null) {
            tree = twin(TreeKernels.class);
        }
        return tree;
    }

    public LeafKernels leaves() {
        if (leaves == null) {
            leaves = twin(LeafKernels.class);
        }
        return leaves;
    }

    public CovarianceKernels covariance() {
        if (covariance == null) {
            covariance = twin(CovarianceKernels.class);
        }
        return covariance;
    }

    public ElementaryKernels elementary() {
        if (elementary == null) {
            elementary = twin(ElementaryKernels.class);
        }
        return elementary;
    }

    public AdmissionKernels admission() {
        if (admission == null) {
            admission = twin(AdmissionKernels.class);
        }
        return admission;
    }

    public OutputKernels output() {
        if (output == null) {
            output = twin(OutputKernels.class);
        }
        return output;
    }

    public LinearKernels linear() {
        if (linear == null) {
            linear = twin(LinearKernels.class);
        }
        return linear;
    }

    public DemapKernels demap() {
        if (demap == null) {
            demap = twin(DemapKernels.class);
        }
        return demap;
    }

    public PosteriorKernels posterior() {
        if (posterior == null) {
            posterior = twin(PosteriorKernels.class);
        }
        return posterior;
    }

    public PathKernels paths() {
        if (paths == null) {
            paths = twin(PathKernels.class);
        }
        return paths;
    }

    public RivalKernels rivals() {
        if (rivals == null) {
            rivals = twin(RivalKernels.class);
        }
        return rivals;
    }

    public QuadraticKernels quadratic() {
        if (quadratic == null) {
            quadratic = twin(QuadraticKernels.class);
        }
        return quadratic;
    }

    /** A new twin of a template, for this back end. */
    public <T> T twin(Class<T> template) {
        try {
            String name = String.join("", template.getPackageName(), ".", prefix, template.getSimpleName());
            Constructor<?> constructor = Class.forName(name).getDeclaredConstructors()[0];
            constructor.setAccessible(true);
            return template.cast(calls == null ? constructor.newInstance() : constructor.newInstance(calls));
        } catch (ReflectiveOperationException missing) {
            throw new IllegalStateException("the build made no " + prefix + " twin of " + template, missing);
        }
    }
}
