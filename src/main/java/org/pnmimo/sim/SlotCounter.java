package org.pnmimo.sim;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;
import org.pnmimo.ofdm.Slot;
import org.pnmimo.ofdm.SlotReceiver;

/** Counts on OFDM slots, each of which is a block. A detector's name stands for a slot receiver that ends with it. */
final class SlotCounter implements BlockCounter {
    private static final String TEXTBOOK = "textbook";
    private static final String NO_PHASE_NOISE = "no-phase-noise";

    private final Plan plan;
    private final SlotModel model;
    private final SlotModel.Receiver options;
    private final SlotTrials trials;
    private final Decisions decisions;
    private final List<Supplier<Counts>> rows;
    private int counted;
    private double snrDb;
    private IntConsumer onTrials = _ -> {};

    SlotCounter(Plan plan, Scenario.Slots slots) {
        this.plan = plan;
        model = slots.model();
        options = slots.receiver();
        trials = new SlotTrials(plan.scenario().link(), model);
        decisions = Decisions.allocate(trials.link, model.places()).withoutScores();
        rows = plan.detectors().stream().map(this::row).toList();
    }

    /** Checks every name and option by building the receivers, and tells where they run. */
    static Backend backend(Plan plan, Scenario.Slots slots) {
        return plan.detectors().stream()
                .map(name ->
                        receiver(isYardstick(name) ? firstDetector(plan) : name, plan, slots.model(), slots.receiver()))
                .map(SlotReceiver::backend)
                .toList()
                .getFirst();
    }

    @Override
    public void draw(long block, int counted) {
        this.counted = counted;
        trials.draw(plan.seed(), block);
    }

    @Override
    public void observe(double snrDb, IntConsumer onTrials) {
        this.snrDb = snrDb;
        this.onTrials = onTrials;
        trials.observe(snrDb);
    }

    @Override
    public Counts count(int detector) {
        Counts counts = rows.get(detector).get();
        onTrials.accept(counted);
        return counts;
    }

    private Supplier<Counts> row(String name) {
        if (name.equals(TEXTBOOK)) {
            Textbook textbook = new Textbook(trials, plan.backend());
            return () ->
                    errors(textbook.best(snrDb, decided -> errors(decided, true).informationLossBits()), plan.soft());
        }
        if (name.equals(NO_PHASE_NOISE)) {
            return idealRow();
        }
        SlotReceiver receiver = receiver(name, plan, model, options);
        Slot slot = trials.asSlot();
        return () -> {
            receiver.receive(options.learns() ? slot : slot.snrDb(snrDb), decisions);
            return errors(decisions, plan.soft());
        };
    }

    /** The first detector, with ideal oscillators and the true H. */
    private Supplier<Counts> idealRow() {
        Detector detector =
                Judges.builder(firstDetector(plan), trials.link, plan).build();
        double[] channels = new double[Math.multiplyExact(model.symbols(), trials.channel.length)];
        Observations observations = Observations.of(trials.link, channels, trials.receivedIdeally);
        return () -> {
            for (int at = 0; at < channels.length; at += trials.channel.length) {
                System.arraycopy(trials.channel, 0, channels, at, trials.channel.length);
            }
            detector.detect(observations.snrDb(snrDb), decisions);
            return errors(decisions, plan.soft());
        };
    }

    private Counts errors(Decisions decided, boolean soft) {
        ErrorCounter errors = new ErrorCounter(trials.link, soft);
        for (int place = 0; errors.trials() < counted; place++) {
            if (trials.mask[place] == 0) {
                errors.add(decided, place, trials.symbols, place);
            }
        }
        return errors.counts();
    }

    private static SlotReceiver receiver(String name, Plan plan, SlotModel model, SlotModel.Receiver options) {
        if (Judges.isBound(name)) {
            throw new IllegalArgumentException(name + " is no bound on a slot: list " + NO_PHASE_NOISE + " instead");
        }
        return model.receiver(plan.scenario().link(), options)
                .detector(link -> Judges.builder(name, link, plan))
                .backend(plan.backend())
                .build();
    }

    private static String firstDetector(Plan plan) {
        return plan.detectors().stream()
                .filter(name -> !isYardstick(name))
                .findFirst()
                .orElse("fan");
    }

    private static boolean isYardstick(String name) {
        return name.equals(TEXTBOOK) || name.equals(NO_PHASE_NOISE);
    }
}
