package org.pnmimo.capi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.detect.Search;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;

/** The detector that a {@code pnmimo_options} asks for, on any link. It outlives the caller's memory. */
final class DetectorSettings implements Function<Link, Detector.Builder> {
    private final List<Consumer<Detector.Builder>> settings = new ArrayList<>();
    private final String name;
    private final boolean soft;

    DetectorSettings(OptionsReader options) {
        boolean slots = NativeReceiver.isAskedFor(options);
        name = options.text(Options.DETECTOR).orElse(slots ? "fan" : "near-ml");
        soft = slots || options.isSet(Options.SOFT);
        set(Optional.of(!options.isSet(Options.NO_BACKGROUND_WARM_UP)), Detector.Builder::backgroundWarmUp);
        set(options.choice(Options.BACKEND, Backend.values()), Detector.Builder::backend);
        set(options.choice(Options.PRECISION, Precision.values()), Detector.Builder::precision);
        set(options.choice(Options.SEARCH, Search.values()), Detector.Builder::search);
        set(options.choice(Options.LLR_SIGN, LlrSign.values()), Detector.Builder::llrSign);
        set(options.given(Options.SURVIVORS).map(options::integer), Detector.Builder::survivors);
        set(options.given(Options.ITERATIONS).map(options::integer), Detector.Builder::iterations);
        set(options.given(Options.WINDOW).map(options::integer), Detector.Builder::window);
        set(options.given(Options.THREADS).map(options::integer), Detector.Builder::threads);
        set(options.given(Options.MAX_NODES).map(options::word), Detector.Builder::maxNodes);
        set(options.given(Options.EXPECTED_VECTORS).map(options::word), Detector.Builder::expectedVectors);
        set(options.realBehind(Options.SNR_CEILING_DB), Detector.Builder::snrCeilingDb);
        set(options.given(Options.LLR_CLIP).map(options::real), Detector.Builder::llrClip);
    }

    boolean soft() {
        return soft;
    }

    @Override
    public Detector.Builder apply(Link link) {
        Detector.Builder builder = Detector.named(name, link).soft(soft);
        settings.forEach(setting -> setting.accept(builder));
        return builder;
    }

    private <T> void set(Optional<T> value, BiConsumer<Detector.Builder, T> setter) {
        value.ifPresent(present -> settings.add(builder -> setter.accept(builder, present)));
    }
}
