package org.pnmimo.kernel;

import java.util.SplittableRandom;
import org.pnmimo.model.Link;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;
import org.pnmimo.sim.Workload;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Problem;
import org.pnmimo.tile.Setup;
import org.pnmimo.tile.Tile;

/** Each kernel, or each few that always run together, on one tile of the dense workload unless its name says otherwise. */
final class KernelJobs {
    /** A step works on one problem in each lane. The flops are what the mathematics needs, not what a block repeats. */
    record Job(double flops, Runnable step) {}

    private static final int STREAMS = 4;
    private static final int ORDER = 2 * STREAMS;

    private final Kernels kernels;
    private final DenseKernels dense;
    private final Setup setup;
    private final Tile tile;
    private final Problem problem;
    private final Matrix shift;
    private final Matrix x;

    private KernelJobs(Kernels kernels, Workload workload, boolean sampling) {
        this.kernels = kernels;
        dense = kernels.dense();
        Link link = workload.link();
        setup = sampling ? Setup.forSampling(kernels, link) : Setup.of(kernels, link);
        tile = new Tile(setup, false, Double.POSITIVE_INFINITY);
        Trials trials = Trials.allocate(Scenario.of(link), kernels.lanes()).draw(1, 0);
        tile.start(trials.observe(workload.snrDb()));
        tile.advance();
        problem = tile.problem();
        shift = setup.newSymbols();
        kernels.channel().shift(problem.gram(), setup.ridge(), 0, problem.noise(), shift);
        x = setup.newSymbols();
        for (int i = 0; i < trials.sent().length; i++) {
            x.put(
                    i / x.columns,
                    i % x.columns,
                    Math.floor(trials.sent()[i] * setup.alphabet().scale()) + 0.5);
        }
    }

    static Job job(String name, Kernels kernels) {
        KernelJobs jobs = new KernelJobs(
                kernels, name.equals("gram16x64") ? Workload.MASSIVE : Workload.DENSE, name.equals("expSum"));
        return switch (name) {
            case "peak" -> PeakRate.job(kernels.lanes());
            case "gram", "gram16x64" -> jobs.gram();
            case "order" -> jobs.order();
            case "qr" -> jobs.qr();
            case "lmmse" -> jobs.lmmse();
            case "receiveBlocks", "score" -> jobs.interference(name.equals("score"));
            case "subtractGram" -> jobs.subtractGram();
            case "whiten8x8", "whiten8x8InLanes" -> jobs.whiten(name.equals("whiten8x8"));
            case "sphere" -> jobs.sphere();
            case "log" -> jobs.log();
            case "expSum" -> ExpSums.inLanes(jobs.setup, jobs.problem, jobs.x);
            case "expSumPlain" -> ExpSums.plain(jobs.setup, jobs.problem, jobs.x);
            default -> throw new IllegalArgumentException("unknown kernel " + name);
        };
    }

    static Matrix gaussians(Kernels kernels, int rows, int columns, long seed) {
        Matrix matrix = kernels.matrix(rows, columns);
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < rows * columns * kernels.lanes(); i++) {
            matrix.put(i % kernels.lanes(), i / kernels.lanes(), random.nextGaussian());
        }
        return matrix;
    }

    private Job gram() {
        double flops = 4.0 * setup.antennas() * setup.streams() * setup.streams();
        return new Job(flops, () -> kernels.channel().gram(problem.channel(), problem.gram()));
    }

    private Job order() {
        Matrix inverse = setup.newGram();
        Matrix column = setup.newSymbols();
        Matrix variances = kernels.row(STREAMS);
        Matrix order = kernels.row(STREAMS);
        Matrix sorted = setup.newChannel();
        return new Job(420, () -> {
            kernels.order().invert(problem.gram(), shift, column, inverse);
            kernels.order().rank(inverse, variances, column, order);
            kernels.order().permuteColumns(problem.channel(), order, 2, sorted);
        });
    }

    private Job qr() {
        Triangle triangle = kernels.triangle(ORDER, 0);
        return new Job(80, () -> dense.qr(problem.channel(), problem.gram(), shift, triangle));
    }

    private Job lmmse() {
        Matrix estimate = setup.newSymbols();
        Triangle triangle = tile.order().triangle();
        tile.order().factor();
        return new Job(8.0 * STREAMS * STREAMS + 2.0 * ORDER * ORDER, () -> {
            kernels.channel().matchedFilter(problem.channel(), problem.received(), estimate);
            dense.solveTransposed(triangle, estimate, estimate);
            dense.solve(triangle, estimate);
            setup.alphabet().slice(kernels, estimate, estimate);
        });
    }

    private Job interference(boolean scoring) {
        Interference interference = new Interference(setup, problem);
        Matrix score = setup.newNumber();
        interference.prepare(problem.noise());
        return scoring
                ? new Job(520, () -> interference.score(x, score))
                : new Job(450, () -> interference.prepare(problem.noise()));
    }

    private Job subtractGram() {
        Matrix base = gaussians(kernels, ORDER, ORDER, 1);
        Matrix rows = gaussians(kernels, STREAMS, ORDER, 2);
        Matrix out = kernels.matrix(ORDER, ORDER);
        return new Job(STREAMS * ORDER * (ORDER + 1.0), () -> dense.subtractGram(base, rows, 0, out));
    }

    /** [W | H y] as in peers/whiten.c. It works in place, so restoring its input is timed too, unlike there. */
    private Job whiten(boolean converting) {
        Triangle triangle = kernels.triangle(ORDER, ORDER + 1);
        Matrix r = triangle.r();
        Matrix posed = gaussians(kernels, ORDER, r.columns, 3);
        for (int i = 0; i < ORDER; i++) {
            posed.putAll(i, i, 4.0 * ORDER);
        }
        int length = ORDER * r.columns;
        double[] oneAfterAnother = new double[length * kernels.lanes()];
        for (int i = 0; i < oneAfterAnother.length; i++) {
            oneAfterAnother[i] = posed.at(i / length, i % length);
        }
        return new Job(ORDER * ORDER * (ORDER / 3.0 + ORDER + 1), () -> {
            if (converting) {
                r.interleave(oneAfterAnother);
            } else {
                r.copyFrom(posed);
            }
            dense.cholesky(triangle, r.columns, shift);
        });
    }

    private Job sphere() {
        Interference interference = new Interference(setup, problem);
        Lattice lattice = setup.newLattice();
        interference.prepare(problem.noise());
        interference.whiten(x, lattice);
        SphereState state = new SphereState(kernels, ORDER);
        Matrix start = setup.newNumber();
        start.fill(Double.POSITIVE_INFINITY);
        Matrix best = setup.newSymbols();
        return new Job(0, () -> {
            if (kernels.sphere().open(lattice, start, tile.live(), state, best)) {
                kernels.sphere().tabulate(lattice, setup.alphabet().edge(), state);
                kernels.sphere().search(lattice, Double.POSITIVE_INFINITY, state, best);
            }
        });
    }

    private Job log() {
        Matrix values = kernels.row(ORDER);
        return new Job(ORDER * 32.0, () -> {
            values.fill(Math.PI);
            kernels.elementary().log(values, ORDER);
        });
    }
}
