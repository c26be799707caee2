package org.pnmimo.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;

/** How a file stores a real number, or one part of a complex one. */
public enum NumberType {
    INT8('i', 1),
    INT16('i', 2),
    INT24('i', 3),
    INT32('i', 4),
    INT64('i', 8),
    UINT8('u', 1),
    UINT16('u', 2),
    UINT32('u', 4),
    UINT64('u', 8),
    CENTRED8('o', 1),
    CENTRED16('o', 2),
    CENTRED32('o', 4),
    FLOAT16('f', 2),
    FLOAT32('f', 4),
    FLOAT64('f', 8);

    /** NumPy's letter: signed, unsigned or floating point. Our {@code o} is unsigned, with 0 at mid-range. */
    public final char kind;

    public final int bytes;

    NumberType(char kind, int bytes) {
        this.kind = kind;
        this.bytes = bytes;
    }

    public static Optional<NumberType> of(char kind, int bytes) {
        return Arrays.stream(values())
                .filter(type -> type.kind == kind && type.bytes == bytes)
                .findFirst();
    }

    public double get(ByteBuffer buffer, int at) {
        return switch (this) {
            case INT8 -> buffer.get(at);
            case INT16 -> buffer.getShort(at);
            case INT24 ->
                buffer.order() == ByteOrder.LITTLE_ENDIAN
                        ? buffer.get(at + 2) << Short.SIZE | buffer.getChar(at)
                        : buffer.get(at) << Short.SIZE | buffer.getChar(at + 1);
            case INT32 -> buffer.getInt(at);
            case INT64 -> (double) buffer.getLong(at);
            case UINT8 -> Byte.toUnsignedInt(buffer.get(at));
            case UINT16 -> Short.toUnsignedInt(buffer.getShort(at));
            case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
            case UINT64 -> (double) buffer.getLong(at) + (buffer.getLong(at) < 0 ? 0x1p64 : 0);
            case CENTRED8 -> (byte) (buffer.get(at) ^ Byte.MIN_VALUE);
            case CENTRED16 -> (short) (buffer.getShort(at) ^ Short.MIN_VALUE);
            case CENTRED32 -> buffer.getInt(at) ^ Integer.MIN_VALUE;
            case FLOAT16 -> Float.float16ToFloat(buffer.getShort(at));
            case FLOAT32 -> buffer.getFloat(at);
            case FLOAT64 -> buffer.getDouble(at);
        };
    }
}
