package org.pnmimo.spark;

import java.io.IOException;
import java.io.Serial;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.SimulateCommand;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Platform;
import org.pnmimo.sim.Share;

/** Does one share on an executor, which builds the campaign from the driver's flags and input files. */
final class ShareTask implements org.apache.spark.api.java.function.Function<Share, ShareTask.Report> {
    @Serial
    private static final long serialVersionUID = 1;

    record Executor(String id, String backend, String cpu) implements Serializable {}

    record Report(Share.Outcome outcome, long nanos, Executor executor) implements Serializable {}

    private record Setup(Campaign campaign, Executor executor, Queue<Function<Share, Share.Outcome>> idleWorkers) {}

    /** An executor serves one application, and so one campaign. Its workers outlive their tasks. */
    private static @Nullable Setup setup;

    private final String[] flags;
    private final Broadcast<Map<String, byte[]>> files;

    ShareTask(List<String> flags, Broadcast<Map<String, byte[]>> files) {
        this.flags = flags.toArray(String[]::new);
        this.files = files;
    }

    @Override
    public Report call(Share share) throws IOException {
        Setup here = setup(this);
        Function<Share, Share.Outcome> idle = here.idleWorkers().poll();
        Function<Share, Share.Outcome> worker = idle == null ? here.campaign().worker() : idle;
        long start = System.nanoTime();
        Share.Outcome outcome = worker.apply(share);
        here.idleWorkers().add(worker);
        return new Report(outcome, System.nanoTime() - start, here.executor());
    }

    private static synchronized Setup setup(ShareTask task) throws IOException {
        if (setup == null) {
            Campaign campaign = task.campaign();
            Executor executor =
                    new Executor(SparkEnv.get().executorId(), campaign.backend().toString(), Platform.cpu());
            setup = new Setup(campaign, executor, new ConcurrentLinkedQueue<>());
        }
        return setup;
    }

    private Campaign campaign() throws IOException {
        Map<Path, Path> copies = new HashMap<>();
        try {
            for (Map.Entry<String, byte[]> file : files.value().entrySet()) {
                Path original = Path.of(file.getKey());
                // The name keeps its extension, which tells the format.
                Path copy = Files.createTempFile("pnmimo-", "-" + original.getFileName());
                copies.put(original, copy);
                Files.write(copy, file.getValue());
            }
            return SimulateCommand.campaign(List.of(flags), path -> copies.getOrDefault(path, path));
        } finally {
            copies.values().forEach(copy -> copy.toFile().delete());
        }
    }
}
