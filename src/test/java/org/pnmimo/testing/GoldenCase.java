package org.pnmimo.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

/** A capture with the answers of the brute-force NumPy oracle. */
public record GoldenCase(Path file) {
    private interface Reader<T> {
        T read(ArrayFile arrays) throws IOException;
    }

    public static List<GoldenCase> all() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/golden"))) {
            return files.sorted().map(GoldenCase::new).toList();
        }
    }

    /** Each case with each back end. */
    public static Stream<Arguments> onEveryBackend() throws IOException {
        List<GoldenCase> cases = all();
        return TestedBackends.all().stream()
                .flatMap(backend -> cases.stream().map(golden -> Arguments.of(golden, backend)));
    }

    public Link link() {
        return read(arrays -> Link.of(
                (int) arrays.get("H").shape()[2],
                (int) arrays.get("H").shape()[1],
                Constellation.qam((int) arrays.get("qam").scalar()),
                PhaseNoise.covariance(arrays.get("Q").matrix())));
    }

    public Observations observations() {
        return Observations.of(link(), complexes("H"), complexes("y")).snrDb(reals("snr_db")[0]);
    }

    public double[] complexes(String name) {
        return read(arrays -> arrays.get(name).complexes());
    }

    public double[] reals(String name) {
        return read(arrays -> arrays.get(name).reals());
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }

    private <T> T read(Reader<T> reader) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return reader.read(arrays);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
