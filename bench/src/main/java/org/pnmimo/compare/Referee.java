package org.pnmimo.compare;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.pnmimo.bench.Spread;
import org.pnmimo.bench.Traffic;

/** Holds every contestant to the decisions of the first that solved the same problem, in whatever process. */
final class Referee {
    private final Path folder;

    Referee(Path folder) {
        this.folder = folder;
    }

    /** How many vectors were decided otherwise than before; empty for the first contestant. */
    Optional<Reading> judge(Cell cell, int[] symbols) throws IOException {
        Path file = folder.resolve(Inputs.name(cell) + "-" + cell.detector() + ".symbols");
        int[] earlier = new int[0];
        if (Files.exists(file)) {
            byte[] bytes = Files.readAllBytes(file);
            earlier = new int[bytes.length / Integer.BYTES];
            ByteBuffer.wrap(bytes).asIntBuffer().get(earlier);
        }
        if (symbols.length > earlier.length) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * symbols.length);
            bytes.asIntBuffer().put(symbols).rewind().put(earlier);
            Files.write(file, bytes.array());
        }
        int streams = cell.workload().link().streams();
        int compared = Math.min(symbols.length, earlier.length) / streams;
        Spread differing = Spread.of(Traffic.differingVectors(symbols, earlier, streams));
        return compared == 0
                ? Optional.empty()
                : Optional.of(new Reading(cell, Reading.DISAGREEMENTS, differing, compared));
    }
}
