package org.pnmimo.io.iq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.array.StoredArray;

/** Against the JDK's writer, and against headers of the kinds that it does not write. */
class WavTest {
    private static final double[] VALUES = {1, -2, 3, -128, 127, 0, -7, 8, 9, 10, -11, 12};

    @TempDir
    Path folder;

    private double[] read(byte[] wav, long... shape) throws IOException {
        try (ArrayFile file = ArrayFile.open(Files.write(folder.resolve("iq.wav"), wav))) {
            StoredArray samples = file.getOrOnly("y");
            assertThat(samples.shape()).isEqualTo(shape);
            return samples.complexes();
        }
    }

    private static byte[] samples(boolean floats, int bytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (double value : VALUES) {
            long bits = !floats
                    ? (long) value
                    : bytes == 4 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
            for (int i = 0; i < bytes; i++) {
                out.write((int) (bits >> (8 * i)));
            }
        }
        return out.toByteArray();
    }

    private static byte[] wav(boolean floats, int bytes, int channels) throws IOException {
        AudioFormat.Encoding encoding = floats ? AudioFormat.Encoding.PCM_FLOAT : AudioFormat.Encoding.PCM_SIGNED;
        AudioFormat format = new AudioFormat(encoding, 48_000, 8 * bytes, channels, bytes * channels, 48_000, false);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        AudioSystem.write(
                new AudioInputStream(
                        new ByteArrayInputStream(samples(floats, bytes)), format, VALUES.length / channels),
                AudioFileFormat.Type.WAVE,
                out);
        return out.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({"false,1", "false,2", "false,3", "false,4", "true,4", "true,8"})
    void eachPairOfChannelsIsAnAntennaInCounts(boolean floats, int bytes) throws IOException {
        assertThat(read(wav(floats, bytes, 2), 6)).isEqualTo(VALUES);
        assertThat(read(wav(floats, bytes, 6), 2, 3)).isEqualTo(VALUES);
    }

    @Test
    void rf64WithAnExtensibleFormatAndOtherChunksIsRead() throws IOException {
        ByteBuffer wav = ByteBuffer.allocate(180).order(ByteOrder.LITTLE_ENDIAN);
        wav.put("RF64\377\377\377\377WAVEds64".getBytes(ISO_8859_1)).putInt(28);
        wav.putLong(172).putLong(48).putLong(6).putInt(0);
        wav.put("fmt ".getBytes(ISO_8859_1)).putInt(40).putShort((short) 0xfffe).putShort((short) 2);
        wav.putInt(48_000).putInt(384_000).putShort((short) 8).putShort((short) 32);
        wav.putShort((short) 22).putShort((short) 32).putInt(3).putInt(3).put(new byte[12]);
        wav.put("auxi\3\0\0\0odd\0data\377\377\377\377".getBytes(ISO_8859_1)).put(samples(true, 4));
        wav.put("LIST\10\0\0\0trailing".getBytes(ISO_8859_1));
        assertThat(read(wav.array(), 6)).isEqualTo(VALUES);
    }

    @Test
    void aRecordingThatWasNeverClosedIsReadToItsEnd() throws IOException {
        byte[] wav = wav(false, 2, 2);
        Arrays.fill(wav, 40, 44, (byte) 0);
        assertThat(read(wav, 6)).isEqualTo(VALUES);
    }

    @Test
    void whatIsNoIqOrIsCutShortIsRefusedWithTheCause() throws IOException {
        byte[] whole = wav(false, 2, 2);
        for (int length = 12; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatIllegalArgumentException().isThrownBy(() -> read(cut)).withMessageContaining("truncated");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(wav(false, 2, 1)))
                .withMessageContaining("two channels");
        whole[20] = 7;
        assertThatIllegalArgumentException().isThrownBy(() -> read(whole)).withMessageContaining("unsupported");
    }
}
