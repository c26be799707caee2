package org.pnmimo.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.shared.Progress;
import org.pnmimo.io.results.Checkpoint;
import org.pnmimo.sim.Counts;
import org.pnmimo.sim.Run;

/**
 * Watches over a run: it shows the progress and saves the checkpoint. On Ctrl-C it stops the run, and holds the JVM
 * until it is closed, so that the command can print what it has.
 */
final class Supervisor implements AutoCloseable {
    private static final Duration REDRAW = Duration.ofMillis(200);
    private static final Duration GRACE = Duration.ofSeconds(30);
    private static final int LAST_SAVE_ATTEMPTS = 3;

    private final Run run;
    private final @Nullable Checkpoint checkpoint;
    private final PrintWriter err;
    private final Progress progress;
    private final Runnable draw;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(Thread.ofPlatform()
            .daemon()
            .uncaughtExceptionHandler(Supervisor::reportUnlessHeapIsFull)
            .factory());
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread onShutdown = new Thread(this::interrupt);
    private List<Counts> saved;
    private boolean warned;

    // The tasks never end, so their futures have nothing to tell.
    @SuppressWarnings("FutureReturnValueIgnored")
    Supervisor(Run run, long trials, @Nullable Checkpoint checkpoint, Duration saveEvery, PrintWriter err) {
        progress = Progress.onTerminal("simulate", trials);
        this.run = run;
        this.checkpoint = checkpoint;
        this.err = err;
        saved = run.counts();
        Runtime.getRuntime().addShutdownHook(onShutdown);
        // The first drawing loads its classes now, while the heap is sure to have room.
        draw = () -> progress.count((long) (run.progress() * trials));
        draw.run();
        timer.scheduleWithFixedDelay(draw, REDRAW.toNanos(), REDRAW.toNanos(), TimeUnit.NANOSECONDS);
        timer.scheduleWithFixedDelay(this::saveOrWarn, saveEvery.toNanos(), saveEvery.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Stops the run and saves it a last time. Returns whether the checkpoint, if there is one, is up to date. */
    boolean finish() {
        run.stop();
        timer.close();
        draw.run();
        progress.close();
        // After Ctrl-C, the hook that sweeps away unfinished outputs may take a first attempt's draft.
        for (int attempt = 1; attempt < LAST_SAVE_ATTEMPTS; attempt++) {
            try {
                save();
                return true;
            } catch (IOException | IllegalArgumentException _) {
                // The last attempt reports.
            }
        }
        warned = false;
        return saveOrWarn();
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook has just been released.
        }
    }

    /** A full heap strikes whichever thread asks next. The run's own threads report it, with its remedy. */
    private static void reportUnlessHeapIsFull(Thread thread, Throwable failure) {
        if (!(failure instanceof OutOfMemoryError)) {
            thread.getThreadGroup().uncaughtException(thread, failure);
        }
    }

    private void interrupt() {
        run.stop();
        try {
            if (!closed.await(GRACE.toSeconds(), TimeUnit.SECONDS)) {
                err.println("pnmimo: gave up waiting for the last output");
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** A full disk does not end the run: its counts are still in memory, and room may come back. */
    private boolean saveOrWarn() {
        try {
            save();
            warned = false;
            return true;
        } catch (IOException | IllegalArgumentException failure) {
            if (!warned) {
                err.println("pnmimo: could not save the checkpoint, so its last state stays: " + failure.getMessage());
            }
            warned = true;
            return false;
        }
    }

    private void save() throws IOException {
        List<Counts> now = run.counts();
        if (checkpoint != null && !now.equals(saved)) {
            checkpoint.save(now);
            saved = now;
        }
    }
}
