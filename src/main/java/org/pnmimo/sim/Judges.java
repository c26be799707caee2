package org.pnmimo.sim;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.track.Tracker;

/** The meaning of the names in a campaign's list of detectors. */
final class Judges {
    private static final String ML_BOUND = "ml-bound";
    private static final String AML_BOUND = "aml-bound";
    private static final String GENIE = "genie";
    private static final Pattern ITERATED_SIW = Pattern.compile("siw-([0-9]{1,9})");

    private Judges() {}

    static boolean isBound(String name) {
        return List.of(ML_BOUND, AML_BOUND).contains(name);
    }

    static Judge named(String name, Plan plan) {
        Link link = link(name, plan);
        Frames frames = plan.scenario().frames().orElse(null);
        if (frames != null) {
            return new TrackerJudge(tracker(name, frames, plan), link, frames, plan.soft(), isGenie(name));
        }
        Detector detector = builder(name, link(name, plan), plan).build();
        return switch (name) {
            case ML_BOUND -> new MlBound(detector, link, plan.blockTrials(), plan.backend(), plan.seed());
            case AML_BOUND -> new AmlBound(detector, link, plan.blockTrials(), plan.backend());
            default -> new DetectorJudge(detector, link, plan.blockTrials(), plan.soft());
        };
    }

    /** Checks every name and option by building the detectors, and tells where they run. */
    static Backend backend(Plan plan) {
        Scenario.Slots slots = plan.scenario().slots().orElse(null);
        if (slots != null) {
            return SlotCounter.backend(plan, slots);
        }
        return plan.detectors().stream()
                .map(name -> plan.scenario()
                        .frames()
                        .map(frames -> tracker(name, frames, plan).backend())
                        .orElseGet(() ->
                                builder(name, link(name, plan), plan).build().backend()))
                .toList()
                .getFirst();
    }

    private static boolean isGenie(String name) {
        return name.equals(GENIE) || name.startsWith(GENIE + "-");
    }

    private static Tracker tracker(String name, Frames frames, Plan plan) {
        String detector = !isGenie(name)
                ? name
                : name.equals(GENIE)
                        ? plan.detectors().stream()
                                .filter(other -> !isGenie(other))
                                .findFirst()
                                .orElse("near-ml")
                        : name.substring(GENIE.length() + 1);
        if (isBound(detector)) {
            throw new IllegalArgumentException(detector + " is no bound where the phases walk: list genie instead");
        }
        return Tracker.of(plan.scenario().receiverLink(), frames.walk())
                .detector(link -> builder(detector, link, plan))
                .soft(plan.soft())
                .genie(isGenie(name))
                .build();
    }

    private static Link link(String name, Plan plan) {
        return name.equals(ML_BOUND) ? plan.scenario().link() : plan.scenario().receiverLink();
    }

    /** The detector of that name, or the one that supplies that bound's rivals. */
    static Detector.Builder builder(String name, Link link, Plan plan) {
        if (isGenie(name)) {
            throw new IllegalArgumentException(name + " is a yardstick for tracking, and needs phases that walk");
        }
        PhaseModel phases = plan.scenario().phaseModel();
        if (name.equals(ML_BOUND) && phases != PhaseModel.GAUSSIAN) {
            throw new IllegalArgumentException("ml-bound is a bound under Gaussian phases only, found " + phases);
        }
        Matcher iterated = ITERATED_SIW.matcher(name);
        String algorithm =
                name.equals(ML_BOUND) ? "near-ml" : name.equals(AML_BOUND) || iterated.matches() ? "siw" : name;
        if (!Detector.names().contains(algorithm)) {
            throw new IllegalArgumentException("unknown detector '%s': expected one of %s, siw-K, %s, %s"
                    .formatted(name, String.join(", ", Detector.names()), AML_BOUND, ML_BOUND));
        }
        Detector.Builder builder = plan.builders().apply(algorithm, link);
        if (iterated.matches()) {
            builder.iterations(Integer.parseInt(iterated.group(1)));
        }
        return builder.backend(plan.backend())
                .expectedVectors(plan.vectorsPerCore())
                .soft(plan.soft() && !isBound(name))
                .llrSign(LlrSign.POSITIVE_ZERO);
    }
}
