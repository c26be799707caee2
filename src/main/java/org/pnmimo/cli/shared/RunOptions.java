package org.pnmimo.cli.shared;

import org.pnmimo.model.Backend;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say where and how a command computes. */
public final class RunOptions {
    private static final int MAX_THREADS = 4096;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(names = "--backend", paramLabel = "NAME", description = "auto (default), native, vector, scalar or lapack.")
    public Backend backend = Backend.AUTO;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of all random draws (default: 1).")
    public long seed = 1;

    public int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--threads", paramLabel = "N", description = "Worker threads (default: all cores).")
    void threads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new ParameterException(
                    command.commandLine(), "--threads must be 1 to " + MAX_THREADS + ", found " + count);
        }
        threads = count;
    }

    @Mixin
    public LapackOption lapack = new LapackOption();
}
