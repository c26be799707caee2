package org.pnmimo.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** The bytes of an open file from {@code start} on. Any thread may read or write any part of them. */
record Region(FileChannel channel, long start) {
    /** The most that one call should move: the JDK keeps a native buffer of that size for each thread. */
    static final int BLOCK_BYTES = 1 << 18;

    /** Makes a region ready on first use, which may mean checking or unpacking it. */
    interface Loader {
        Region load() throws IOException;
    }

    Region skip(long bytes) {
        return new Region(channel, start + bytes);
    }

    /** Fills what remains of the buffer. */
    void read(long position, ByteBuffer buffer) throws IOException {
        for (long at = start + position; buffer.hasRemaining(); ) {
            int count = channel.read(buffer, at);
            if (count < 0) {
                throw new EOFException("an input file became shorter while it was being read");
            }
            at += count;
        }
    }

    /** Writes what remains of the buffer. */
    void write(long position, ByteBuffer buffer) throws IOException {
        for (long at = start + position; buffer.hasRemaining(); ) {
            at += channel.write(buffer, at);
        }
    }

    /** Hands the first {@code length} bytes to {@code sink}, a block at a time. */
    void forEachBlock(long length, AtomicOutput.Content<ByteBuffer> sink) throws IOException {
        ByteBuffer block = ByteBuffer.allocate((int) Math.min(length, BLOCK_BYTES));
        for (long done = 0; done < length; done += block.capacity()) {
            read(done, block.clear().limit((int) Math.min(block.capacity(), length - done)));
            sink.writeTo(block.flip());
        }
    }
}
