package org.pnmimo.build.jvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Block;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/**
 * Cuts a long kernel into pieces, each to be a method that the JIT compiles well. It cuts where the fewest values are
 * alive. What steers control flow stays behind, and calls the pieces.
 */
final class Cutter {
    /** What a call costs, in values handed over. */
    private static final int CALL = 12;

    private final int most;

    private Cutter(int most) {
        this.most = most;
    }

    static List<Instruction> cut(List<Instruction> steps, Dialect dialect) {
        // A cut inside a loop costs a call in every turn, so a kernel with loops may be longer.
        boolean loops = Instruction.flatten(steps).anyMatch(Block.class::isInstance);
        return Instruction.weight(steps) <= (loops ? dialect.mostOperations() : dialect.pieceOperations())
                ? steps
                : new Cutter(dialect.pieceOperations()).cutAll(steps);
    }

    private List<Instruction> cutAll(List<Instruction> steps) {
        List<Instruction> result = new ArrayList<>();
        List<Instruction> run = new ArrayList<>();
        for (Instruction step : withTheirCounters(steps)) {
            if (step.weight() <= most && isMovable(step)) {
                run.add(step);
            } else {
                result.addAll(pieces(run));
                run.clear();
                result.add(step instanceof Block block ? block.map(this::cutAll) : step);
            }
        }
        result.addAll(pieces(run));
        return result;
    }

    /** Puts each loop into a block with the uniform variables that it alone uses, so that they move together. */
    private static List<Instruction> withTheirCounters(List<Instruction> steps) {
        List<Instruction> result = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            List<Instruction> group = new ArrayList<>();
            if (steps.get(i) instanceof Block && steps.size() > 2) {
                Set<Local> later = new HashSet<>();
                Instruction.flatten(steps.subList(i + 1, steps.size())).forEach(step -> later.addAll(step.uses()));
                for (int j = result.size() - 1;
                        j >= 0 && result.get(j) instanceof Instruction.Declare declaration;
                        j--) {
                    if (declaration.variable().isUniform() && !later.contains(declaration.variable())) {
                        group.add(result.remove(j));
                    }
                }
            }
            group.add(steps.get(i));
            result.add(group.size() == 1 ? steps.get(i) : new Block(Block.Form.SCOPE, group));
        }
        return result;
    }

    /** A piece cannot jump out of itself, nor hand back anything but values in lanes. */
    private static boolean isMovable(Instruction step) {
        if (!(step instanceof Block) && step.result().filter(Value::isUniform).isPresent()) {
            return step instanceof Instruction.Define define && define.mobility() == Instruction.Mobility.REPEATABLE;
        }
        Set<Value> own = new HashSet<>();
        step.flatten().forEach(inner -> inner.result().ifPresent(own::add));
        return !escapes(step, false)
                && step.flatten()
                        .noneMatch(inner -> inner instanceof Instruction.Assign assign
                                && assign.variable().isUniform()
                                && !own.contains(assign.variable()));
    }

    private static boolean escapes(Instruction step, boolean inLoop) {
        if (step instanceof Block block) {
            boolean inner = inLoop || block.form() == Block.Form.LOOP;
            return block.body().stream().anyMatch(each -> escapes(each, inner))
                    || block.otherwise().stream().anyMatch(each -> escapes(each, inner));
        }
        return step.jumps() && (!inLoop || step instanceof Instruction.Return);
    }

    private List<Instruction> pieces(List<Instruction> run) {
        if (Instruction.weight(run) <= CALL) {
            return List.copyOf(run);
        }
        int[] starts = cheapestStarts(run);
        List<Instruction> pieces = new ArrayList<>();
        for (int end = run.size(); end > 0; end = starts[end]) {
            pieces.addFirst(new Block(Block.Form.PIECE, List.copyOf(run.subList(starts[end], end))));
        }
        return pieces;
    }

    /** For each end of a piece, its start in the cheapest way to cut all before that end. */
    private int[] cheapestStarts(List<Instruction> run) {
        Map<Local, Integer> numbers = new HashMap<>();
        List<int[]> uses = new ArrayList<>();
        List<int[]> results = new ArrayList<>();
        for (Instruction step : run) {
            uses.add(numbered(
                    step.flatten().flatMap(inner -> inner.uses().stream()).toList(), numbers));
            results.add(numbered(
                    step.flatten().flatMap(inner -> inner.result().stream()).toList(), numbers));
        }
        int[] weights = run.stream().mapToInt(Instruction::weight).toArray();
        int[] costs = new int[run.size() + 1];
        int[] starts = new int[run.size() + 1];
        Arrays.fill(costs, 1, costs.length, Integer.MAX_VALUE);
        int[] made = new int[numbers.size()];
        int[] lastUse = new int[numbers.size()];
        Arrays.fill(made, -1);
        for (int step = 0; step < run.size(); step++) {
            for (int local : results.get(step)) {
                made[local] = step;
            }
            for (int local : uses.get(step)) {
                lastUse[local] = step;
            }
        }
        int[] heldFrom = new int[numbers.size()];
        Arrays.fill(heldFrom, -1);
        for (int start = 0; start < run.size(); start++) {
            int operations = 0;
            int fetched = 0;
            int stored = 0;
            for (int next = start; next < run.size(); next++) {
                for (int local : results.get(next)) {
                    heldFrom[local] = start;
                    stored += lastUse[local] > next ? 1 : 0;
                }
                for (int local : uses.get(next)) {
                    fetched += heldFrom[local] == start ? 0 : 1;
                    heldFrom[local] = start;
                    stored -= lastUse[local] == next && made[local] >= start && made[local] < next ? 1 : 0;
                }
                operations += weights[next];
                // What a piece leaves for later ones costs a store each. There is room for a few of those.
                if (next > start && operations + fetched + Math.max(stored - most / 8, 0) > most) {
                    break;
                }
                if (costs[start] + fetched + CALL < costs[next + 1]) {
                    costs[next + 1] = costs[start] + fetched + CALL;
                    starts[next + 1] = start;
                }
            }
        }
        return starts;
    }

    private static int[] numbered(List<Local> names, Map<Local, Integer> numbers) {
        return names.stream()
                .filter(name -> !name.isUniform())
                .mapToInt(name -> numbers.computeIfAbsent(name, _ -> numbers.size()))
                .distinct()
                .toArray();
    }
}
