package org.pnmimo.cli.shared;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.detect.Search;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;
import picocli.CommandLine.Option;

/** The flags that tune a detector. */
public final class DetectorOptions {
    @Option(names = "--iterations", paramLabel = "K", description = "Whitening rounds of siw (default: 1).")
    public int iterations = 1;

    @Option(names = "--snr-ceiling", paramLabel = "DB", description = "Treat any higher SNR as this one.")
    public @Nullable Double snrCeilingDb;

    @Option(
            names = "--max-nodes",
            paramLabel = "N",
            description = "Node budget of each search (default: ${DEFAULT-VALUE}).")
    public long maxNodes = Detector.DEFAULT_MAX_NODES;

    @Option(
            names = "--search",
            paramLabel = "NAME",
            description = "Search under naive-ml, selection and siw: sphere (default), k-best or lll.")
    public Search search = Search.SPHERE;

    @Option(names = "--survivors", paramLabel = "K", description = "The K of k-best (default: ${DEFAULT-VALUE}).")
    public int survivors = Detector.DEFAULT_SURVIVORS;

    @Option(names = "--window", paramLabel = "W", description = "W×W paths for each stream of fan (default: 3 or 4).")
    public @Nullable Integer window;

    @Option(
            names = "--precision",
            paramLabel = "NAME",
            description = "double (default) or single. In single, the searches give hard decisions by sphere only.")
    public Precision precision = Precision.DOUBLE;

    @Option(names = "--soft", description = "Also compute max-log LLRs.")
    public boolean soft;

    @Option(names = "--llr-clip", paramLabel = "MAX", description = "Largest LLR (default: ${DEFAULT-VALUE}).")
    public double llrClip = Detector.DEFAULT_LLR_CLIP;

    @Option(
            names = "--llr-sign",
            paramLabel = "NAME",
            description = "The bit that a positive LLR means: positive-zero (default), or positive-one as in Sionna.")
    public LlrSign llrSign = LlrSign.POSITIVE_ZERO;

    public Detector.Builder builder(String name, Link link) {
        Detector.Builder builder = Detector.named(name, link)
                .precision(precision)
                .iterations(iterations)
                .snrCeilingDb(snrCeilingDb == null ? Double.POSITIVE_INFINITY : snrCeilingDb)
                .maxNodes(maxNodes)
                .search(search)
                .survivors(survivors)
                .soft(soft)
                .llrClip(llrClip)
                .llrSign(llrSign);
        return window == null ? builder : builder.window(window);
    }
}
