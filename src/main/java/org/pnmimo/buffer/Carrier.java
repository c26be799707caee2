package org.pnmimo.buffer;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The primitive type of a buffer's numbers. */
public enum Carrier {
    DOUBLE(double.class, Double.BYTES),
    FLOAT(float.class, Float.BYTES),
    INT(int.class, Integer.BYTES),
    SHORT(short.class, Short.BYTES),
    BYTE(byte.class, Byte.BYTES);

    private final Class<?> type;
    final int bytes;

    Carrier(Class<?> type, int bytes) {
        this.type = type;
        this.bytes = bytes;
    }

    /** Its number in native code. */
    @SuppressWarnings("EnumOrdinal")
    public int code() {
        return ordinal();
    }

    public int bytes() {
        return bytes;
    }

    /** The one of the allowed types that a layout stands for. */
    public static Carrier of(String what, ValueLayout layout, Carrier... allowed) {
        for (Carrier carrier : allowed) {
            if (layout.carrier() == carrier.type
                    && (carrier == BYTE || layout.order().equals(ByteOrder.nativeOrder()))) {
                return carrier;
            }
        }
        throw new IllegalArgumentException("%s must be %s in the machine's byte order, found %s"
                .formatted(
                        what,
                        Arrays.stream(allowed).map(each -> "JAVA_" + each).collect(Collectors.joining(" or ")),
                        layout));
    }
}
