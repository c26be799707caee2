package org.pnmimo.io;

import java.nio.ByteOrder;

/** How a file stores one element. A complex one is its real part, then its imaginary part. */
record Encoding(NumberType type, ByteOrder order, boolean complex) {
    static Encoding littleEndian(NumberType type, boolean complex) {
        return new Encoding(type, ByteOrder.LITTLE_ENDIAN, complex);
    }

    int parts() {
        return complex ? 2 : 1;
    }

    int bytes() {
        return parts() * type.bytes;
    }
}
