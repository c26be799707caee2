package org.pnmimo.io.hdf5;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.NumberType;

/** The datatypes (specification, IV.A.2.d) that are numbers as we know them. jHDF reads none after version 3. */
final class Hdf5Numbers {
    private static final int INTEGER = 0;
    private static final int FLOAT = 1;
    private static final int COMPOUND = 6;
    private static final int ENUMERATION = 8;
    private static final int COMPLEX = 11;
    private static final int NEWEST_VERSION = 5;
    /** For each size in bytes, the bits of the mantissa of IEEE 754. */
    private static final Map<Integer, Integer> MANTISSA_BITS = Map.of(2, 10, 4, 23, 8, 52);

    private static final String REAL_THEN_IMAGINARY = "(?i)r(e|eal)? i(m|mag.*)?|i q";

    private record Member(String name, long offset, Optional<Encoding> number) {}

    private Hdf5Numbers() {}

    /** The encoding of a datatype message; none if it is text, a record or the like. */
    static Optional<Encoding> encoding(ByteBuffer message) {
        int start = message.position();
        int version = message.get(start) >> 4 & 0xf;
        int flags = message.getInt(start) >>> Byte.SIZE;
        int size = message.getInt(start + 4);
        if (version > NEWEST_VERSION) {
            throw new Hdf5Fault.Unsupported("a datatype of version " + version);
        }
        return switch (message.get(start) & 0xf) {
            case COMPOUND -> (flags & 0xffff) == 2 ? pair(Hdf5File.skip(message, 8), version, size) : Optional.empty();
            // h5py stores booleans as an enumeration.
            case ENUMERATION -> real(Hdf5File.skip(message, 8));
            case COMPLEX -> {
                if ((flags & 7) != 1) {
                    throw new Hdf5Fault.Unsupported("complex numbers in polar form, or with unlike parts");
                }
                yield real(Hdf5File.skip(message, 8)).map(part -> new Encoding(part.type(), part.order(), true));
            }
            default -> real(message);
        };
    }

    private static Optional<Encoding> pair(ByteBuffer members, int version, int size) {
        Member first = member(members, version, size);
        if (first.number.isEmpty()) {
            return Optional.empty();
        }
        Member second = member(members, version, size);
        boolean inOrder = (first.name + " " + second.name).matches(REAL_THEN_IMAGINARY);
        if (second.number.isEmpty() || !(inOrder || (second.name + " " + first.name).matches(REAL_THEN_IMAGINARY))) {
            return Optional.empty();
        }
        Encoding part = first.number.get();
        if (!first.number.equals(second.number)
                || size != 2 * part.bytes()
                || Math.abs(first.offset - second.offset) != part.bytes()) {
            throw new Hdf5Fault.Unsupported("complex numbers with padding, or with unlike parts");
        }
        return Optional.of(new Encoding(part.type(), part.order(), true, (inOrder ? first : second).offset > 0));
    }

    private static Member member(ByteBuffer members, int version, int size) {
        int start = members.position();
        String name = Hdf5File.terminatedText(members);
        if (version >= 3) {
            long offset = Hdf5File.unsigned(members, Hdf5File.bytesFor(size));
            return new Member(name, offset, real(members));
        }
        long offset = Hdf5File.unsigned(Hdf5File.skip(members, Math.floorMod(start - members.position(), 8)), 4);
        // In version 1, a member has a rank and four lengths of its own.
        boolean array = version == 1 && Hdf5File.take(members, 28).get() != 0;
        return new Member(name, offset, array ? Optional.empty() : real(members));
    }

    /** An integer or a float. If it is one, the message is left at its end. */
    private static Optional<Encoding> real(ByteBuffer message) {
        int kind = message.get() & 0xf;
        if (kind != INTEGER && kind != FLOAT) {
            return Optional.empty();
        }
        long flags = Hdf5File.unsigned(message, 3);
        int size = message.getInt();
        int bits = Byte.SIZE * size;
        boolean usual = message.getChar() == 0 && message.getChar() == bits;
        if (kind == FLOAT) {
            int mantissa = MANTISSA_BITS.getOrDefault(size, -1);
            // The flags give the sign's place, an implied leading bit, and VAX order.
            usual = usual
                    && (flags & 0xff70) == ((bits - 1) << Byte.SIZE | 0x20)
                    && message.get() == mantissa
                    && message.get() == bits - 1 - mantissa
                    && message.get() == 0
                    && message.get() == mantissa
                    && message.getInt() == (1 << (bits - 2 - mantissa)) - 1;
        }
        Optional<NumberType> type = NumberType.of(kind == FLOAT ? 'f' : (flags & 8) == 0 ? 'u' : 'i', size);
        if (!usual || type.isEmpty()) {
            throw new Hdf5Fault.Unsupported("numbers of " + size + " bytes with an unusual layout of bits");
        }
        return Optional.of(
                new Encoding(type.get(), (flags & 1) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN, false));
    }
}
