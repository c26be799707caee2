package org.pnmimo.detect;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.TestedBackends;

/** With this processor's instruction set. {@link NativeWidthsTest} runs it with AVX-512's lanes. */
class NativeAgreementTest extends Agreement {
    NativeAgreementTest() {
        super(Backend.NATIVE);
    }

    public static void main(String[] args) {
        Backends.whyUnavailable(Backend.NATIVE).ifPresentOrElse(System.out::println, () -> {
            new NativeAgreementTest().runAll();
            System.out.println(
                    "agreed in " + Kernels.of(Backend.NATIVE, Precision.SINGLE).lanes() + " lanes");
        });
    }

    @Test
    @Override
    void detectorsAgreeOnALargeBatch() {
        super.detectorsAgreeOnALargeBatch();
    }

    @BeforeEach
    void needsTheLibrary() {
        TestedBackends.assumeNative();
    }
}
