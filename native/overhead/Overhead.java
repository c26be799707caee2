import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

/** The Java contestant of measure-overhead. See compare.py for its arguments and what it prints. */
final class Overhead {
    static final int BATCHES = 20;
    static final int BATCH = 1024;
    static final int SIZE = 4;

    void main(String[] args) throws IOException {
        DoubleBuffer traffic = ByteBuffer.wrap(Files.readAllBytes(Path.of(args[0])))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        Link link = Link.of(SIZE, SIZE, Constellation.qam(64), PhaseNoise.independentDegrees(4, 0));
        List<Observations> batches = new ArrayList<>();
        for (int i = 0; i < BATCHES; i++) {
            double[] channels = new double[2 * BATCH * SIZE * SIZE];
            double[] received = new double[2 * BATCH * SIZE];
            traffic.get(i * channels.length, channels).get(BATCHES * channels.length + i * received.length, received);
            batches.add(Observations.of(link, channels, received).snrDb(35));
        }
        Detector detector = Detector.siw(link).build();
        Decisions decisions = Decisions.allocate(link, BATCH);
        detector.warmUp();
        for (int pass = Integer.parseInt(args[1]); pass > 0; pass--) {
            long start = System.nanoTime();
            batches.forEach(batch -> detector.detect(batch, decisions));
            IO.println(System.nanoTime() - start);
        }
        long sum = 0;
        for (Observations batch : batches) {
            detector.detect(batch, decisions);
            for (int i = 0; i < BATCH * SIZE; i++) {
                sum += decisions.symbol(i / SIZE, i % SIZE);
            }
        }
        IO.println(sum);
    }
}
