package org.pnmimo.sim;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;

/** The meaning of the names in a campaign's list of detectors. */
final class Judges {
    private static final String ML_BOUND = "ml-bound";
    private static final String AML_BOUND = "aml-bound";
    private static final Pattern ITERATED_SIW = Pattern.compile("siw-([0-9]{1,9})");

    private Judges() {}

    static boolean isBound(String name) {
        return List.of(ML_BOUND, AML_BOUND).contains(name);
    }

    static Judge named(String name, Plan plan) {
        Link link = link(name, plan);
        Detector detector = detector(name, plan);
        return switch (name) {
            case ML_BOUND -> new MlBound(detector, link, plan.blockTrials(), plan.backend(), plan.seed());
            case AML_BOUND -> new AmlBound(detector, link, plan.blockTrials(), plan.backend());
            default -> new DetectorJudge(detector, link, plan.blockTrials(), plan.soft());
        };
    }

    /** Checks every name and option by building the detectors, and tells where they run. */
    static Backend backend(Plan plan) {
        return plan.detectors().stream()
                .map(name -> detector(name, plan).backend())
                .toList()
                .getFirst();
    }

    private static Link link(String name, Plan plan) {
        return name.equals(ML_BOUND) ? plan.scenario().link() : plan.scenario().receiverLink();
    }

    /** The detector of that name, or the one that supplies that bound's rivals. */
    private static Detector detector(String name, Plan plan) {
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
        Detector.Builder builder = plan.builders().apply(algorithm, link(name, plan));
        if (iterated.matches()) {
            builder.iterations(Integer.parseInt(iterated.group(1)));
        }
        return builder.backend(plan.backend())
                .soft(plan.soft() && !isBound(name))
                .llrSign(LlrSign.POSITIVE_ZERO)
                .build();
    }
}
