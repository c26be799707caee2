import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;

/** The Java contestant of measure-overhead. See compare.py for its arguments and what it prints. */
final class Overhead {
    static final int BATCHES = 26;
    static final int BATCH = 792;
    static final int SIZE = 4;
    static final int BITS = 6;

    void main(String[] args) throws IOException {
        FloatBuffer traffic = ByteBuffer.wrap(Files.readAllBytes(Path.of(args[0])))
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
        Link link = Link.of(SIZE, SIZE, Constellation.qam(1 << BITS), PhaseNoise.independentDegrees(4, 0));
        Observations[] batches = new Observations[BATCHES];
        for (int i = 0; i < BATCHES; i++) {
            float[] channels = new float[2 * BATCH * SIZE * SIZE];
            float[] received = new float[2 * BATCH * SIZE];
            traffic.get(i * channels.length, channels).get(BATCHES * channels.length + i * received.length, received);
            batches[i] = Observations.of(link, channels, received).snrDb(20);
        }
        float[] llrs = new float[BATCH * SIZE * BITS];
        Decisions decisions = Decisions.into(link, BATCH).llrs(llrs);
        long[] times = new long[1 + Integer.parseInt(args[1])];
        long start = System.nanoTime();
        Detector detector =
                Detector.fan(link).soft(true).precision(Precision.SINGLE).build();
        times[0] = System.nanoTime() - start;
        for (int call = 1; call < times.length; call++) {
            start = System.nanoTime();
            detector.detect(batches[call % BATCHES], decisions);
            times[call] = System.nanoTime() - start;
        }
        Arrays.stream(times).forEach(IO::println);
        int ones = 0;
        for (float llr : llrs) {
            ones += llr < 0 ? 1 : 0;
        }
        IO.println(ones);
    }
}
