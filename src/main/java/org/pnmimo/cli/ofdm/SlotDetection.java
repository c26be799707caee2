package org.pnmimo.cli.ofdm;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.check.DecisionSummary;
import org.pnmimo.check.ErrorVectors;
import org.pnmimo.cli.capture.ArrayOutput;
import org.pnmimo.cli.shared.LinkOptions;
import org.pnmimo.cli.shared.StatusLine;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.capture.Threads;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.output.OutputColumns;
import org.pnmimo.io.output.ResultArrays;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.ofdm.Slot;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.plot.SlotChart;

/** One pass of {@code detect --ofdm} over a capture. A thread takes whole slots, so no result depends on threads. */
public final class SlotDetection {
    /** A receiver's workspace and a chunk, in vectors of a chunk with H. */
    private static final int ROOM_PER_PLACE = 8;
    /** A stated SNR that is this much above the pilots' gets a warning. */
    private static final double FAR_OFF_DB = 3;

    /** What the flags ask for, apart from the capture. */
    public record Request(
            String detectorName, boolean soft, boolean learns, boolean hasSnr, boolean evm, int threads) {}

    private final Request request;
    private final SlotOptions options;
    private final CaptureStream stream;
    private final FrameLayout slots;
    private final Optional<int[]> bins;
    private final Link link;
    private final int symbols;
    private final int subcarriers;
    private final StatusLine status;
    private final DecisionSummary summary;
    private final @Nullable ErrorVectors errorVectors;
    private final SlotFindings findings = new SlotFindings();
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong done = new AtomicLong();

    public SlotDetection(
            Request request, SlotOptions options, StoredCapture capture, CaptureStream stream, StatusLine status)
            throws IOException {
        this.request = request;
        this.options = options;
        this.stream = stream;
        this.status = status;
        link = stream.link();
        slots = capture.frames(null);
        symbols = Math.clamp(slots.stepsPerFrame(), 0, Integer.MAX_VALUE);
        subcarriers = slots.vectorsPerStep();
        bins = capture.bins(subcarriers);
        summary = new DecisionSummary(stream);
        errorVectors = request.evm ? new ErrorVectors(stream) : null;
        if (!stream.hasPilots()) {
            status.warn("the capture has no pilots, so each symbol's phase is known only within a quarter turn of H's");
        }
    }

    /** A receiver for this capture, as the flags describe its oscillators. */
    public SlotReceiver.Builder receiver(LinkOptions flags) throws IOException {
        if (request.learns == options.hasSpectrum()) {
            throw new IllegalArgumentException(
                    request.learns
                            ? "--learn takes the place of the spectra: give one or the other"
                            : "--ofdm needs the oscillators' phase noise: give --spectrum, which may be none, or add --learn");
        }
        SlotReceiver.Builder builder = SlotReceiver.of(link, symbols, subcarriers)
                .transmitOscillators(flags.transmitOscillators(link.streams(), Oscillators.COMMON))
                .receiveOscillators(flags.receiveOscillators(link.receiveAntennas(), Oscillators.COMMON))
                .rounds(options.rounds);
        if (options.spacingHz != null) {
            builder.subcarrierSpacingHz(options.spacingHz);
        }
        return request.learns ? builder.learn() : builder.spectra(options.spectrum(true), options.spectrum(false));
    }

    public void run(SlotReceiver.Builder receivers, ArrayOutput output, @Nullable ChartFile picture)
            throws IOException {
        SlotReceiver first = receivers.build();
        SlotPlot plot = picture == null ? null : new SlotPlot(link, symbols, subcarriers);
        boolean ratesOnly = output.file == null && stream.hasSent() && !request.soft;
        long room = stream.threadsWithRoomFor((long) ROOM_PER_PLACE * symbols * subcarriers);
        AtomicBoolean taken = new AtomicBoolean();
        try (ResultArrays<OutputColumns.Slot> results =
                ratesOnly ? null : OutputColumns.slots(output.file, stream.grid(), slots, link, request.soft)) {
            Threads.run(Math.clamp(Math.min(slots.count(), room), 1, request.threads), () -> {
                try {
                    work(taken.getAndSet(true) ? receivers.build() : first, results, plot);
                } finally {
                    // After a failure, the other threads find nothing left.
                    next.set(slots.count());
                }
            });
            status.clear();
            output.finish(results, row(first.backend()));
        }
        if (plot != null && picture != null) {
            picture.write(plot.chart().draw());
        }
        conclude();
    }

    private void work(
            SlotReceiver receiver, @Nullable ResultArrays<OutputColumns.Slot> results, @Nullable SlotPlot plot)
            throws IOException {
        int places = symbols * subcarriers;
        Chunk chunk = stream.newChunkWithoutChannels(places);
        Decisions decisions = Decisions.allocate(link, places);
        byte[] mask = new byte[places * link.streams()];
        double[] channels = new double[2 * subcarriers * link.receiveAntennas() * link.streams()];
        double[] pilots = stream.hasPilots() ? chunk.pilots() : new double[2 * mask.length];
        Slot slot = Slot.of(link, symbols, subcarriers, chunk.received(), pilots)
                .pilotMask(mask)
                .refinedChannel(channels);
        bins.ifPresent(slot::bins);
        for (long number = next.getAndIncrement(); number < slots.count(); number = next.getAndIncrement()) {
            long frame = number;
            stream.read(place -> slots.vector(frame, place), 0, places, chunk);
            for (int i = 0; i < chunk.known().length; i++) {
                mask[i] = (byte) (chunk.known()[i] ? 1 : 0);
            }
            if (stream.hasChannels()) {
                long first = (long) referenceSymbol(mask) * subcarriers;
                stream.readChannels(k -> slots.vector(frame, first + k), subcarriers, channels);
                slot.channel(channels);
            }
            double statedDb = request.hasSnr ? meanSnrDb(chunk.observations()) : Double.NaN;
            receiver.receive(request.hasSnr ? slot.snrDb(statedDb) : slot, decisions);
            summary.add(chunk, decisions);
            if (errorVectors != null) {
                errorVectors.addSlot(chunk, decisions, receiver);
            }
            findings.add(receiver, statedDb - receiver.snrDb() > FAR_OFF_DB);
            if (results != null) {
                results.write(chunk, new OutputColumns.Slot(decisions, channels));
            }
            if (plot != null && frame == 0 && !Double.isNaN(receiver.snrDb())) {
                plot.add(chunk, receiver, channels);
                annotate(plot.chart(), receiver);
            }
            status.reading("slots", done.incrementAndGet(), slots.count());
        }
    }

    /** Where H is given for every symbol, it is best at the one with the most pilots. */
    private int referenceSymbol(byte[] mask) {
        int[] known = new int[symbols];
        for (int i = 0; i < mask.length; i++) {
            known[i / (subcarriers * link.streams())] += mask[i];
        }
        return IntStream.range(0, symbols)
                .reduce((best, symbol) -> known[symbol] > known[best] ? symbol : best)
                .orElseThrow();
    }

    /** That of the mean noise, over the places that have an SNR. */
    private static double meanSnrDb(Observations slot) {
        double variance = IntStream.range(0, slot.count())
                .mapToDouble(place -> 1 / slot.snr(place))
                .filter(each -> each > 0 && Double.isFinite(each))
                .average()
                .orElseThrow(
                        () -> new IllegalArgumentException("a slot has no finite SNR: give --snr, or add --learn"));
        return -10 * StrictMath.log10(variance);
    }

    private void annotate(SlotChart chart, SlotReceiver receiver) {
        chart.note(String.format(
                Locale.ROOT,
                "%s, by zero forcing. SNR %.1f dB; the oscillators leak %.1f dB of the signal to other subcarriers.",
                slots.count() > 1 ? "The first of " + slots.count() + " slots" : "The slot's data",
                receiver.snrDb(),
                receiver.leakDb()));
        if (options.spacingHz != null) {
            chart.spectrum(
                    request.learns ? "Each oscillator, as learnt" : "Each oscillator, as given",
                    receiver.spectrum(),
                    options.spacingHz,
                    options.spacingHz * Math.max(2, subcarriers / 2));
        } else if (request.learns) {
            chart.note("For the learnt spectrum in dBc/Hz, give --subcarrier-spacing.");
        }
    }

    private SequencedMap<String, @Nullable Object> row(Backend backend) {
        SequencedMap<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("detector", request.detectorName);
        row.put("backend", backend);
        row.put("tx", link.streams());
        row.put("rx", link.receiveAntennas());
        row.put("vectors", stream.grid().vectors());
        row.putAll(summary.cells());
        if (request.learns) {
            row.put("snr_db", findings.snrDb());
            row.put("leak_db", findings.leakDb());
        }
        if (errorVectors != null) {
            row.putAll(errorVectors.cells());
        }
        return row;
    }

    private void conclude() {
        long vectors = stream.grid().vectors();
        if (findings.overstated() > 0) {
            status.warn(
                    "in " + findings.overstated() + " of " + slots.count()
                            + " slots the pilots show more noise than the SNR and"
                            + " the spectra explain, and the LLRs follow the pilots; check those and pilot_mask, or try --learn");
        }
        if (summary.offConstellation().count() > 0) {
            status.warn("x is not on the constellation in "
                    + summary.offConstellation().describe(vectors)
                    + ", which the error rates leave out; check the order, and that the mean energy is 1");
        }
        if (summary.budget().count() > 0) {
            status.warn("a search met its node budget in " + summary.budget().describe(vectors)
                    + "; raise --max-nodes, or choose fan");
        }
        ArrayOutput.requireValid(summary.invalid(), vectors);
    }
}
