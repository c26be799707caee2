package org.pnmimo.io.hdf5;

import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Undoes a dataset's filters. jHDF's own pipeline ignores the mask of skipped filters, and verifies no checksum. */
final class ChunkFilters {
    private static final int DEFLATE = 1;
    private static final int SHUFFLE = 2;
    private static final int FLETCHER = 3;
    private static final int LZF = 32000;
    private static final int LZ4 = 32004;
    private static final int BIT_SHUFFLE = 32008;
    private static final int FLETCHER_MODULUS = 65535;

    private final List<FilterInfo> filters;

    ChunkFilters(Hdf5Object dataset) throws IOException {
        filters = dataset.has(Hdf5Object.FILTERS)
                ? new FilterPipelineMessage(dataset.message(Hdf5Object.FILTERS), new BitSet()).getFilters()
                : List.of();
    }

    /** The chunk's {@code size} bytes. Bit i of {@code skipped} says that filter i was not applied. */
    byte[] decode(byte[] stored, int skipped, int size) throws IOException {
        List<FilterInfo> applied = IntStream.range(0, filters.size())
                .filter(i -> (skipped >> i & 1) == 0)
                .mapToObj(filters::get)
                .toList();
        byte[] bytes = stored;
        for (int i = applied.size() - 1; i >= 0; i--) {
            bytes = undo(applied.get(i), bytes, sizeAfter(applied.subList(0, i), size));
        }
        if (bytes.length != size) {
            throw new Hdf5Fault("a chunk has the wrong size");
        }
        return bytes;
    }

    private static byte[] undo(FilterInfo filter, byte[] bytes, OptionalInt size) throws IOException {
        return switch (filter.getId()) {
            case DEFLATE -> {
                try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
                    // One byte more, so that the stream reaches its checksum.
                    yield in.readNBytes(known(size) + 1);
                }
            }
            case SHUFFLE -> new ByteShuffleFilter().decode(bytes, filter.getData());
            case FLETCHER -> verified(bytes);
            // jHDF takes data that are as long as their original for unpacked. A byte of padding is never read.
            case LZF ->
                new LzfFilter()
                        .decode(
                                bytes.length == known(size) ? Arrays.copyOf(bytes, bytes.length + 1) : bytes,
                                new int[] {0, 0, known(size)});
            case LZ4 -> new Lz4Filter().decode(bytes, filter.getData());
            case BIT_SHUFFLE -> BitShuffle.decode(bytes, filter.getData(), known(size));
            default ->
                throw new Hdf5Fault.Unsupported("the filter "
                        + switch (filter.getId()) {
                            case 4 -> "szip";
                            case 5 -> "n-bit";
                            case 6 -> "scale-offset";
                            default -> filter.getId() + " (" + filter.getName() + ")";
                        });
        };
    }

    /** The size that these filters make of a chunk, unless one of them packs. */
    private static OptionalInt sizeAfter(List<FilterInfo> filters, int size) {
        int checksums = (int)
                filters.stream().filter(filter -> filter.getId() == FLETCHER).count();
        boolean packs = filters.stream().anyMatch(filter -> filter.getId() != FLETCHER && !onlyReorders(filter));
        return packs ? OptionalInt.empty() : OptionalInt.of(size + checksums * Hdf5File.CHECKSUM_BYTES);
    }

    private static boolean onlyReorders(FilterInfo filter) {
        return filter.getId() == SHUFFLE || (filter.getId() == BIT_SHUFFLE && !BitShuffle.packs(filter.getData()));
    }

    private static int known(OptionalInt size) {
        return size.orElseThrow(() -> new Hdf5Fault.Unsupported(
                "a filter that packs, such as scale-offset, under gzip, LZF or the bit shuffle"));
    }

    /** Fletcher-32 over big-endian words, in which a multiple of the modulus other than 0 stays 65535. */
    private static byte[] verified(byte[] bytes) {
        int length = bytes.length - Hdf5File.CHECKSUM_BYTES;
        int sum = 0;
        int sumOfSums = 0;
        for (int i = 0; i < length; i += 2) {
            sum += Byte.toUnsignedInt(bytes[i]) << Byte.SIZE | (i + 1 < length ? Byte.toUnsignedInt(bytes[i + 1]) : 0);
            sum -= sum > FLETCHER_MODULUS ? FLETCHER_MODULUS : 0;
            sumOfSums += sum;
            sumOfSums -= sumOfSums > FLETCHER_MODULUS ? FLETCHER_MODULUS : 0;
        }
        int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        int checksum = sumOfSums << Short.SIZE | sum;
        // Before 1.6.3, HDF5 swapped the bytes of each half.
        if (stored != checksum && stored != Integer.rotateLeft(Integer.reverseBytes(checksum), Short.SIZE)) {
            throw new Hdf5Fault("a chunk's Fletcher-32 checksum is wrong");
        }
        return Arrays.copyOf(bytes, length);
    }
}
