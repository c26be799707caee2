package org.pnmimo.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Appends little-endian doubles to a scratch file: the form to which we convert what cannot be read in place. */
final class DoubleSink {
    private final Region file;
    private final ByteBuffer block = ByteBuffer.allocate(1 << 15).order(ByteOrder.LITTLE_ENDIAN);
    private long written;

    DoubleSink(Resources resources) throws IOException {
        file = resources.scratch();
    }

    static Encoding encoding(boolean complex) {
        return Encoding.littleEndian(NumberType.FLOAT64, complex);
    }

    void put(double value) throws IOException {
        if (!block.hasRemaining()) {
            flush();
        }
        block.putDouble(value);
    }

    /** Writes out what is pending, and returns all that was put. */
    Region flush() throws IOException {
        file.write(written, block.flip());
        written += block.limit();
        block.clear();
        return file;
    }
}
