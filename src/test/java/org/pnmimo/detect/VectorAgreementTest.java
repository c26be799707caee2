package org.pnmimo.detect;

import org.pnmimo.model.Backend;

/** At this JVM's width. {@link VectorWidthsTest} runs it at the others, and {@link VectorAllocationTest} once C2 has compiled it. */
class VectorAgreementTest extends Agreement {
    VectorAgreementTest() {
        super(Backend.VECTOR);
    }

    public static void main(String[] args) {
        new VectorAgreementTest().runAll();
        System.out.println("agreed at " + Backends.vectorBits());
    }
}
