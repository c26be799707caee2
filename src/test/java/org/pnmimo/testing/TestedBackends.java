package org.pnmimo.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pnmimo.detect.Backends;
import org.pnmimo.model.Backend;

/** The back ends that tests run. A build without a C compiler has no native one, which is a failure only under CI=true. */
public final class TestedBackends {
    /** For emulators: small batches, and no LAPACK. */
    public static final boolean QUICK = Boolean.getBoolean("pnmimo.test.quick");

    private static final boolean NOTHING_MAY_SKIP = Boolean.parseBoolean(System.getenv("CI"));

    private TestedBackends() {}

    /** Those that agree bit for bit, with scalar first. {@code NativeAgreementTest} reports a missing native one. */
    public static List<Backend> exact() {
        return NOTHING_MAY_SKIP || Backends.whyUnavailable(Backend.NATIVE).isEmpty()
                ? List.of(Backend.SCALAR, Backend.VECTOR, Backend.NATIVE)
                : List.of(Backend.SCALAR, Backend.VECTOR);
    }

    public static List<Backend> all() {
        if (QUICK) {
            return exact();
        }
        System.setProperty("pnmimo.lapack", BundledLapack.path().toString());
        return Stream.concat(exact().stream(), Stream.of(Backend.LAPACK)).toList();
    }

    public static void assumeNative() {
        skipBecause(Backends.whyUnavailable(Backend.NATIVE));
    }

    /** Skips the test if there is a reason to, and says so. */
    public static void skipBecause(Optional<String> reason) {
        if (NOTHING_MAY_SKIP) {
            assertThat(reason).as("a reason to skip, under CI=true").isEmpty();
        }
        reason.ifPresent(why -> System.err.println("Skipping a test of the native back end: " + why));
        assumeTrue(reason.isEmpty(), () -> reason.orElse(""));
    }
}
