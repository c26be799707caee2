package org.pnmimo.io.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.DoubleSink;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.NumberType;
import org.pnmimo.io.layout.BatchGrid;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.output.ResultArrays.Column;
import org.pnmimo.io.output.ResultArrays.SharedColumns;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.track.Track;

/** The arrays that {@code detect} and {@code likelihood} write. */
public final class OutputColumns {
    private static final Encoding COMPLEX = DoubleSink.encoding(true);
    private static final Encoding REAL = DoubleSink.encoding(false);
    private static final Encoding BYTE = Encoding.littleEndian(NumberType.UINT8, false);

    private static final int VERSION_WITH_STEPS = 2;
    private static final int VERSION_WITH_CHANNELS = 3;

    /** The results of one OFDM slot. */
    public static final class Slot {
        private final Decisions decisions;
        private final double[] channels;

        /** {@code channels} is the refined H: complex, of shape (subcarriers, nr, nt). */
        public Slot(Decisions decisions, double[] channels) {
            this.decisions = decisions;
            this.channels = channels;
        }
    }

    private OutputColumns() {}

    /** {@code x}, {@code bits}, {@code score}, {@code status} and, if soft, {@code llr}. */
    public static ResultArrays<Decisions> decisions(@Nullable Path target, BatchGrid grid, Link link, boolean soft)
            throws IOException {
        return new ResultArrays<>(target, grid, decisionColumns(link, soft), null);
    }

    /** Those of {@link #decisions}, with {@code phase} and {@code lock} for each step. */
    public static ResultArrays<Track> tracks(
            @Nullable Path target, BatchGrid grid, FrameLayout frames, Link link, boolean soft) throws IOException {
        int size = link.streams() + link.receiveAntennas();
        int width = frames.vectorsPerStep();
        Column<Track> phase = new Column<>("phase", REAL, List.of(size), (track, vector, row) -> {
            for (int oscillator = 0; oscillator < size; oscillator++) {
                row.putDouble(track.phaseRad(vector / width, oscillator));
            }
        });
        Column<Track> lock = new Column<>(
                "lock",
                BYTE,
                List.of(),
                (track, vector, row) ->
                        row.put((byte) track.lock(vector / width).code()));
        List<Column<Track>> columns = decisionColumns(link, soft).stream()
                .map(column -> column.within(Track::decisions))
                .toList();
        return new ResultArrays<>(
                target,
                grid,
                columns,
                new SharedColumns<>(
                        VERSION_WITH_STEPS,
                        boxed(frames.stepShape()),
                        frames::stepOf,
                        index -> index % width == 0,
                        List.of(phase, lock)));
    }

    /** Those of {@link #decisions}, with {@code H} for each slot and subcarrier. A chunk is one slot, in time order. */
    public static ResultArrays<Slot> slots(
            @Nullable Path target, BatchGrid grid, FrameLayout frames, Link link, boolean soft) throws IOException {
        int subcarriers = frames.vectorsPerStep();
        int length = 2 * link.receiveAntennas() * link.streams();
        Column<Slot> channels =
                new Column<>("H", COMPLEX, List.of(link.receiveAntennas(), link.streams()), (slot, vector, row) -> {
                    for (int at = 0; at < length; at++) {
                        row.putDouble(slot.channels[vector % subcarriers * length + at]);
                    }
                });
        List<Column<Slot>> columns = decisionColumns(link, soft).stream()
                .map(column -> column.within((Slot slot) -> slot.decisions))
                .toList();
        return new ResultArrays<>(
                target,
                grid,
                columns,
                new SharedColumns<>(
                        VERSION_WITH_CHANNELS,
                        boxed(grid.shapeWithoutTime()),
                        grid::placeWithoutTime,
                        index -> index < subcarriers,
                        List.of(channels)));
    }

    private static List<Long> boxed(long[] shape) {
        return Arrays.stream(shape).boxed().toList();
    }

    private static List<Column<Decisions>> decisionColumns(Link link, boolean soft) {
        int streams = link.streams();
        int bits = link.constellation().bitsPerSymbol();
        List<Column<Decisions>> columns = new ArrayList<>();
        columns.add(new Column<>("x", COMPLEX, List.of(streams), (decisions, vector, row) -> {
            for (int stream = 0; stream < streams; stream++) {
                Constellation points = link.constellation(stream);
                int symbol = decisions.symbol(vector, stream);
                row.putDouble(symbol < 0 ? 0 : points.real(symbol));
                row.putDouble(symbol < 0 ? 0 : points.imaginary(symbol));
            }
        }));
        columns.add(new Column<>("bits", BYTE, List.of(streams, bits), (decisions, vector, row) -> {
            for (int stream = 0; stream < streams; stream++) {
                for (int bit = 0; bit < bits; bit++) {
                    row.put((byte) decisions.bit(vector, stream, bit));
                }
            }
        }));
        columns.add(new Column<>(
                "score", REAL, List.of(), (decisions, vector, row) -> row.putDouble(decisions.score(vector))));
        columns.add(new Column<>(
                "status",
                BYTE,
                List.of(),
                (decisions, vector, row) ->
                        row.put((byte) decisions.status(vector).code())));
        if (soft) {
            columns.add(new Column<>("llr", REAL, List.of(streams, bits), (decisions, vector, row) -> {
                for (int stream = 0; stream < streams; stream++) {
                    for (int bit = 0; bit < bits; bit++) {
                        row.putDouble(decisions.llr(vector, stream, bit));
                    }
                }
            }));
        }
        return columns;
    }

    /** {@code score} and {@code standard_error}. */
    public static ResultArrays<Scores> scores(@Nullable Path target, BatchGrid grid) throws IOException {
        Column<Scores> score =
                new Column<>("score", REAL, List.of(), (scores, vector, row) -> row.putDouble(scores.score(vector)));
        Column<Scores> error = new Column<>(
                "standard_error",
                REAL,
                List.of(),
                (scores, vector, row) -> row.putDouble(scores.standardError(vector)));
        return new ResultArrays<>(target, grid, List.of(score, error), null);
    }
}
