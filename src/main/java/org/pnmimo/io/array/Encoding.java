package org.pnmimo.io.array;

import java.nio.ByteOrder;

/** How a file stores one element. A complex one is its two parts, side by side. */
public record Encoding(NumberType type, ByteOrder order, boolean complex, boolean imaginaryFirst) {
    public Encoding(NumberType type, ByteOrder order, boolean complex) {
        this(type, order, complex, false);
    }

    public static Encoding littleEndian(NumberType type, boolean complex) {
        return new Encoding(type, ByteOrder.LITTLE_ENDIAN, complex);
    }

    public int parts() {
        return complex ? 2 : 1;
    }

    public int bytes() {
        return parts() * type.bytes;
    }
}
