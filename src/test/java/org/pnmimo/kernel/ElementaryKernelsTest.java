package org.pnmimo.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Backend;

/** Each function against StrictMath over its whole range, with the two back ends equal bit for bit. */
class ElementaryKernelsTest {
    private static final int SAMPLES = 40_000;
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void logIsWithinTwoUlpsForEveryNormalNumber() {
        double[] arguments = join(
                random.doubles(SAMPLES, -1022, 1024).map(exponent -> Math.pow(2, exponent)),
                random.doubles(SAMPLES, 0.5, 2),
                DoubleStream.of(
                        1,
                        Math.nextUp(1.0),
                        Math.nextDown(1.0),
                        Double.MIN_NORMAL,
                        Double.MAX_VALUE,
                        Math.sqrt(0.5),
                        Math.sqrt(2)));
        assertClose(arguments, StrictMath::log, 2, 0, (kernels, values) -> {
            kernels.elementary().log(values, values.columns);
            return values;
        });
    }

    @Test
    void expIsWithinOneUlpFromUnderflowToOverflow() {
        double[] arguments = join(
                random.doubles(SAMPLES, -760, 715),
                random.doubles(SAMPLES, -1, 1),
                DoubleStream.of(
                        0,
                        1e-300,
                        709.78,
                        709.79,
                        -745.1,
                        -745.2,
                        1e300,
                        Double.NEGATIVE_INFINITY,
                        Double.POSITIVE_INFINITY));
        assertClose(arguments, StrictMath::exp, 1, 0, (kernels, values) -> {
            kernels.elementary().exp(values, values.columns);
            return values;
        });
    }

    @Test
    void sineAndCosineAreWithinTwoUlpsUpToAMillionRadians() {
        double[] arguments = join(
                random.doubles(SAMPLES, -1e6, 1e6),
                random.doubles(SAMPLES, -300, 1).map(exponent -> Math.pow(10, exponent)),
                random.ints(SAMPLES, -40, 40).mapToDouble(eighths -> eighths * Math.PI / 4));
        assertClose(arguments, StrictMath::cos, 2, 1e-30, (kernels, values) -> turnPart(kernels, values, 0));
        assertClose(arguments, StrictMath::sin, 2, 1e-30, (kernels, values) -> turnPart(kernels, values, 1));
    }

    private static Matrix turnPart(Kernels kernels, Matrix angles, int part) {
        Matrix turns = kernels.row(2 * angles.columns);
        kernels.elementary().turns(angles, turns);
        for (int i = 0; i < angles.data.length; i++) {
            angles.data[i] = turns.at(i % angles.lanes, 2 * (i / angles.lanes) + part);
        }
        return angles;
    }

    private static void assertClose(
            double[] arguments,
            DoubleUnaryOperator reference,
            int ulps,
            double floor,
            BiFunction<Kernels, Matrix, Matrix> function) {
        double[] scalar = apply(Backend.SCALAR, arguments, function);
        assertThat(apply(Backend.VECTOR, arguments, function)).isEqualTo(scalar);
        for (int i = 0; i < arguments.length; i++) {
            double expected = reference.applyAsDouble(arguments[i]);
            if (scalar[i] != expected) {
                assertThat(Math.abs(scalar[i] - expected))
                        .as("at %s", arguments[i])
                        .isFinite()
                        .isLessThanOrEqualTo(ulps * Math.ulp(expected) + floor);
            }
        }
    }

    private static double[] apply(Backend backend, double[] arguments, BiFunction<Kernels, Matrix, Matrix> function) {
        Kernels kernels = Kernels.of(backend);
        Matrix values = kernels.row(Math.ceilDiv(arguments.length, kernels.lanes()));
        System.arraycopy(arguments, 0, values.data, 0, arguments.length);
        return Arrays.copyOf(function.apply(kernels, values).data, arguments.length);
    }

    private static double[] join(DoubleStream... parts) {
        return Arrays.stream(parts).flatMapToDouble(part -> part).toArray();
    }
}
