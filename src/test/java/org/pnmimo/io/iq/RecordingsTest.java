package org.pnmimo.io.iq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.capture.CaptureFiles;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.layout.LayoutFlags;

class RecordingsTest {
    private static final double[] VALUES = {1, -2, 3, -128, 127, 0, -7, 8, 9, 10, -11, 12};

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private double[] read(String source, long... shape) throws IOException {
        Reporter reporter = new Reporter() {
            @Override
            public void warn(String message) {
                warnings.add(message);
            }
        };
        try (ArrayFile file = ArrayFile.open(ArraySource.of(folder.resolve(source)), reporter)) {
            StoredArray samples = file.getOrOnly("y");
            assertThat(samples.shape()).isEqualTo(shape);
            return samples.encoding().complex() ? samples.complexes() : samples.reals();
        }
    }

    private static byte[] encode(String number, ByteOrder order) {
        int bits = Integer.parseInt(number.substring(1));
        ByteBuffer bytes = ByteBuffer.allocate(VALUES.length * bits / 8).order(order);
        for (double value : VALUES) {
            long whole = (long) value + (number.startsWith("u") ? 1L << (bits - 1) : 0);
            switch (number) {
                case "f64" -> bytes.putDouble(value);
                case "f32" -> bytes.putFloat((float) value);
                case "i32", "u32" -> bytes.putInt((int) whole);
                case "i16", "u16" -> bytes.putShort((short) whole);
                default -> bytes.put((byte) whole);
            }
        }
        return bytes.array();
    }

    private void record(String global, String captures, byte[] data) throws IOException {
        String json = "{'annotations': [{'a': [1]}], 'global': {" + global + "}, 'captures': [" + captures + "]}";
        Files.writeString(folder.resolve("a.sigmf-meta"), json.replace('\'', '"'));
        Files.write(folder.resolve("a.sigmf-data"), data);
    }

    @ParameterizedTest
    @ValueSource(strings = {"f64", "f32", "i32", "u32", "i16", "u16", "i8", "u8"})
    void everyTypeOfTheCoreIsRead(String number) throws IOException {
        for (String end : number.endsWith("8") ? List.of("") : List.of("_le", "_be")) {
            byte[] data = encode(number, end.equals("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            record("'core:num_channels': 3, 'core:datatype': 'c" + number + end + "'", "", data);
            assertThat(read("a.sigmf-meta", 2, 3)).isEqualTo(VALUES);
            record("'core:datatype': 'r" + number + end + "'", "", data);
            assertThat(read("a.sigmf-data", 12)).isEqualTo(VALUES);
        }
    }

    @Test
    void headersAndTrailersAreNoSamples() throws IOException {
        record(
                "'core:datatype': 'ci8', 'core:trailing_bytes': 1, 'core:dataset': 'other.bin'",
                "{'core:sample_start': 0, 'core:header_bytes': 3}, {'core:sample_start': 2, 'core:header_bytes': 1}",
                new byte[0]);
        Files.write(folder.resolve("other.bin"), new byte[] {9, 9, 9, 1, 2, 3, 4, 9, 5, 6, 9});
        assertThat(read("a.sigmf-meta", 3)).containsExactly(1, 2, 3, 4, 5, 6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'core:datatype': 'ci8', 'core:sha512': '00'      | checksum
            'core:datatype': 'ci8', 'core:num_channels': 4   | truncated
            'core:datatype': 'ci8', 'core:num_channels': 0   | num_channels
            'core:datatype': 'ci24_le'                       | core:datatype
            'core:datatype': 'ci8', 'core:dataset': '../b'   | beside it
            """)
    void aRecordingThatDoesNotAddUpIsRefused(String global, String cause) throws IOException {
        record(global, "", new byte[12]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("a.sigmf-meta", 6))
                .withMessageContaining(cause);
    }

    /** An archive whose members have the content of the files that end as they do. */
    private void archive(String name, String... members) throws IOException {
        try (OutputStream file = Files.newOutputStream(folder.resolve(name))) {
            if (name.endsWith("zip")) {
                try (ZipOutputStream zip = new ZipOutputStream(file)) {
                    for (String member : members) {
                        zip.putNextEntry(new ZipEntry(member));
                        Files.copy(content(member), zip);
                    }
                }
                return;
            }
            try (TarArchiveOutputStream tar = new TarArchiveOutputStream(
                    name.endsWith("gz")
                            ? new GZIPOutputStream(file)
                            : name.endsWith("xz") ? new XZCompressorOutputStream(file) : file)) {
                for (String member : members) {
                    tar.putArchiveEntry(new TarArchiveEntry(content(member), member));
                    Files.copy(content(member), tar);
                    tar.closeArchiveEntry();
                }
            }
        }
    }

    private Path content(String member) {
        return folder.resolve("a" + member.substring(member.indexOf('.')));
    }

    private void collect(String streams) throws IOException {
        Files.writeString(
                folder.resolve("a.sigmf-collection"),
                ("{'collection': {'core:streams': [" + streams + "]}}").replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource({"0,0,2", "8,8,10", "8,0,2", "1,0,2", "2,0,2"})
    void headersAreFoundWhetherIndicesCountFromTheOffsetOrFromZero(int offset, int first, int second)
            throws IOException {
        record(
                "'core:datatype': 'ci8', 'core:offset': " + offset,
                "{'core:sample_start': " + first + "}, {'core:sample_start': " + second + ", 'core:header_bytes': 1}",
                new byte[] {1, 2, 3, 4, 9, 5, 6});
        assertThat(read("a.sigmf-meta", 3)).containsExactly(1, 2, 3, 4, 5, 6);
    }

    @Test
    void samplesThatAreThereCountWhateverTheMetadataSay() throws IOException {
        record("'core:datatype': 'ci8', 'core:dataset': 'radio.cs8'", "", new byte[] {1, 2});
        archive("b.sigmf", "b/b.sigmf-meta", "b/b.sigmf-data");
        assertThat(List.of(read("a.sigmf-meta", 1), read("b.sigmf", 1))).containsOnly(new double[] {1, 2});
        record("'core:datatype': 'ci8', 'core:dataset': 'radio.cs8', 'core:metadata_only': true", "", new byte[0]);
        Files.delete(folder.resolve("a.sigmf-data"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("a.sigmf-meta"))
                .withMessageContaining("without samples");
        Files.write(folder.resolve("radio.cs8"), new byte[] {3, 4});
        assertThat(read("a.sigmf-meta", 1)).containsExactly(3, 4);
    }

    @Test
    void onlyAnExtensionThatIsRequiredAndUnknownIsRefused() throws IOException {
        String global = "'core:datatype': 'ci8', 'core:extensions': [{'name': 'antenna', 'optional': false},"
                + " {'name': 'packing', 'version': '1.0.0', 'optional': %s}]";
        record(global.formatted(true), "", new byte[] {1, 2});
        assertThat(read("a.sigmf-meta", 1)).containsExactly(1, 2);
        record(global.formatted(false), "", new byte[] {1, 2});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("a.sigmf-meta"))
                .withMessageContaining("extension packing");
    }

    @Test
    void aCollectionsRecordingsAreAntennasInItsOrder() throws IOException {
        record("'core:datatype': 'ci8', 'core:num_channels': 2", "", new byte[] {3, 4, 5, 6, 9, 10, 11, 12});
        Files.move(folder.resolve("a.sigmf-meta"), folder.resolve("0.sigmf-meta"));
        Files.move(folder.resolve("a.sigmf-data"), folder.resolve("0.sigmf-data"));
        record("'core:datatype': 'ci16_be'", "", new byte[] {0, 1, 0, 2, 0, 7, 0, 8});
        String hash = DigestUtils.sha512Hex(Files.readAllBytes(folder.resolve("a.sigmf-meta")));
        collect("{'name': 'a', 'hash': '" + hash + "'}, ['0', 'stale']");
        assertThat(read("a.sigmf-collection", 2, 3)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
        assertThat(warnings).singleElement().asString().contains("0.sigmf-meta has changed");
        assertThat(read("a.sigmf-collection:a", 2)).containsExactly(1, 2, 7, 8);
        archive(
                "b.sigmf.zip",
                "c.sigmf-collection",
                "a/a.sigmf-meta",
                "a/a.sigmf-data",
                "0/0.sigmf-meta",
                "0/0.sigmf-data");
        assertThat(read("b.sigmf.zip", 2, 2)).containsExactly(1, 2, 1, 2, 7, 8, 7, 8);
        Files.write(folder.resolve("a.sigmf-data"), new byte[4]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("a.sigmf-collection"))
                .withMessageContaining("same length");
        collect("{'name': 'a'}, {'name': 'gone'}");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("a.sigmf-collection"))
                .withMessageContaining("gone.sigmf-meta");
    }

    @Test
    void aJumpInTheGlobalIndexStartsAFrameAndARetuningDoesNot() throws IOException {
        record(
                "'core:datatype': 'ci8', 'core:num_channels': 2",
                "{'core:sample_start': 0, 'core:global_index': 100}, {'core:sample_start': 2, 'core:global_index': 102},"
                        + " {'core:sample_start': 3, 'core:global_index': 500}",
                new byte[40]);
        Path h = Files.write(folder.resolve("H.npy"), NumpyArrays.npy("<c16", new double[4], 2, 1));
        CaptureFiles files = new CaptureFiles(
                null, ArraySource.of(h), ArraySource.of(folder.resolve("a.sigmf-meta")), null, null, null, null);
        try (StoredCapture capture =
                StoredCapture.open(files, new LayoutFlags(null, null, null, null), Reporter.SILENT)) {
            FrameLayout frames = capture.frames(2);
            assertThat(LongStream.range(0, frames.count()).map(frames::vectorsIn))
                    .containsExactly(3L, 7L);
            assertThat(frames.vector(1, 0)).isEqualTo(3);
            assertThat(frames.stepShape()).containsExactly(6);
            assertThat(LongStream.range(0, 10).map(frames::stepOf).toArray())
                    .containsExactly(0, 0, 1, 2, 2, 3, 3, 4, 4, 5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"b.sigmf", "b.sigmf.gz", "b.sigmf.xz", "b.sigmf.zip"})
    void anArchivesRecordingsGoByTheirNames(String name) throws IOException {
        record("'core:datatype': 'ci16_le'", "", encode("i16", ByteOrder.LITTLE_ENDIAN));
        archive(name, "one/one.sigmf-data", "one/one.sigmf-meta", "two/two.sigmf-meta");
        assertThat(read(name + ":one", 6)).isEqualTo(VALUES);
        assertThatIllegalArgumentException().isThrownBy(() -> read(name, 6)).withMessageContaining("one, two");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(name + ":two", 6))
                .withMessageContaining("two.sigmf-data");
    }

    @Test
    void sixteenBitSamplesInAFileOfUnknownTypeAreNamedAsADoubt() throws IOException {
        Files.write(folder.resolve("a.sc16"), encode("i16", ByteOrder.LITTLE_ENDIAN));
        Files.write(folder.resolve("a.dat"), encode("i16", ByteOrder.LITTLE_ENDIAN));
        Files.write(folder.resolve("floats.dat"), encode("f32", ByteOrder.LITTLE_ENDIAN));
        assertThat(List.of(read("a.sc16", 6), read("a.dat:sc16", 6), read("floats.dat", 6)))
                .containsOnly(VALUES);
        assertThat(warnings).isEmpty();
        read("a.dat", 3);
        assertThat(warnings).singleElement().asString().contains("a.dat:sc16");
    }
}
