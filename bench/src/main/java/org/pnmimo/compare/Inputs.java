package org.pnmimo.compare;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.pnmimo.bench.Traffic;
import org.pnmimo.model.Link;

/** The file that every contestant reads. Its layout is in peers/inputs.h. */
final class Inputs {
    private static final long VERSION = 1;
    private static final int HEADER_BYTES = 64;
    private static final long SEED = 1;

    private Inputs() {}

    /** The file of a cell's vectors. The first contestant to ask in a run draws them. */
    static Path file(Cell cell) throws IOException {
        Path file = Folders.scratch().resolve(name(cell) + ".inputs");
        if (!Files.exists(file)) {
            write(cell, draw(cell), file);
        }
        return file;
    }

    /** Cells with the same name have the same vectors. */
    static String name(Cell cell) {
        return cell.workload() + "-" + cell.vectors() + "-" + cell.shared();
    }

    /** Traffic whose H and y are the file's. */
    static Traffic read(Cell cell) throws IOException {
        Traffic traffic = draw(cell);
        ByteBuffer.wrap(Files.readAllBytes(file(cell)))
                .position(HEADER_BYTES)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer()
                .get(traffic.trials().channels())
                .get(traffic.trials().received());
        return traffic;
    }

    private static Traffic draw(Cell cell) {
        return Traffic.draw(cell.workload(), cell.vectors(), cell.shared(), SEED);
    }

    private static void write(Cell cell, Traffic traffic, Path file) throws IOException {
        Link link = traffic.link();
        double[][] q = link.phaseCovarianceRad2();
        double[] channels = traffic.trials().channels();
        double[] received = traffic.trials().received();
        ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + Double.BYTES * (channels.length + received.length))
                .order(ByteOrder.nativeOrder())
                .putLong(VERSION)
                .putLong(link.streams())
                .putLong(link.receiveAntennas())
                .putLong(link.constellation().size())
                .putLong(traffic.count())
                .putDouble(q[0][0])
                .putDouble(q[link.streams()][link.streams()])
                .putDouble(Math.pow(10, cell.workload().snrDb() / 10));
        bytes.asDoubleBuffer().put(channels).put(received);
        Files.write(file, bytes.array());
    }
}
