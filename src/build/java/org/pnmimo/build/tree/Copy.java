package org.pnmimo.build.tree;

import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.Predicate;
import org.pnmimo.build.tree.Instruction.Block;
import org.pnmimo.build.tree.Instruction.Define;
import org.pnmimo.build.tree.Value.Local;

/**
 * A traced method, for some sizes or for any.
 *
 * @param guard the value that each of some invariants must have
 * @param invariants in an order in which they can be computed. They are not among the steps.
 */
public record Copy(Map<Local, Integer> guard, SequencedMap<Local, Define> invariants, List<Instruction> steps) {
    /** Its operations in lanes, with a loop's body counted once. */
    public String counts() {
        return "%d operations, %d loads, %d stores%s"
                .formatted(
                        count(step -> step instanceof Define && step.weight() > 0),
                        count(Instruction.Load.class::isInstance),
                        count(Instruction.Store.class::isInstance),
                        count(step -> step instanceof Block block && block.form() == Block.Form.LOOP) > 0
                                ? ", with loops"
                                : "");
    }

    private long count(Predicate<Instruction> kind) {
        return Instruction.flatten(steps).filter(kind).count();
    }
}
