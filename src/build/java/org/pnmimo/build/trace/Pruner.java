package org.pnmimo.build.trace;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Value.Local;

/** Drops the steps whose results nobody sees. */
final class Pruner {
    /** The locals that a later step names. A variable is declared before all its uses, so one pass finds them. */
    private final Set<Local> needed = new HashSet<>();

    private final List<Address> readScratch;

    private Pruner(List<Instruction> steps) {
        readScratch = Instruction.flatten(steps)
                .filter(Instruction.Load.class::isInstance)
                .map(load -> ((Instruction.Load) load).from())
                .filter(Address::scratch)
                .distinct()
                .toList();
    }

    static List<Instruction> prune(List<Instruction> steps) {
        return new Pruner(steps).backwards(steps);
    }

    private List<Instruction> backwards(List<Instruction> steps) {
        List<Instruction> kept = new ArrayList<>();
        Set<Address> overwritten = new HashSet<>();
        for (Instruction original : reachable(steps).reversed()) {
            Instruction step = original instanceof Instruction.Block block ? block.map(this::backwards) : original;
            if (matters(step, overwritten)) {
                kept.add(step);
                needed.addAll(step.uses());
                if (step instanceof Instruction.Store store) {
                    overwritten.add(store.to());
                } else if (step instanceof Instruction.Load load) {
                    overwritten.removeIf(load.from()::mayOverlap);
                } else if (step instanceof Instruction.Block || step instanceof Instruction.Call || step.jumps()) {
                    overwritten.clear();
                }
            }
        }
        return new ArrayList<>(kept.reversed());
    }

    private boolean matters(Instruction step, Set<Address> overwritten) {
        if (step instanceof Instruction.Store store) {
            Address to = store.to();
            return !overwritten.contains(to)
                    && (!to.scratch() || readScratch.stream().anyMatch(to::mayOverlap));
        }
        return step instanceof Instruction.Call
                || step.result().map(needed::contains).orElse(true);
    }

    /** Java refuses a statement after a jump. */
    private static List<Instruction> reachable(List<Instruction> steps) {
        for (int i = 0; i < steps.size(); i++) {
            if (alwaysJumps(steps.get(i))) {
                return steps.subList(0, i + 1);
            }
        }
        return steps;
    }

    private static boolean alwaysJumps(Instruction step) {
        return step.jumps()
                || (step instanceof Instruction.Block block
                        && block.body().stream().anyMatch(Pruner::alwaysJumps)
                        && block.otherwise().stream().anyMatch(Pruner::alwaysJumps));
    }
}
