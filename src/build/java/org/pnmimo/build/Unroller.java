package org.pnmimo.build;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs a kernel's loops for known sizes, and writes down the arithmetic that is left. */
final class Unroller {
    /** Each part is one more method to call, and to compile before the detector is warm. */
    private static final int MOST_PARTS = 4;

    /** A kernel without loops: when it applies, the bodies of its methods, and how many values pass between them. */
    record Copy(String guard, List<String> parts, int carriedValues) {}

    private final Source source;
    private final Constants constants;
    private final Expressions expressions;
    private final StraightCode out;

    /** Declares the matrices, in every part. */
    private final StringBuilder opening = new StringBuilder();

    private int depth;

    private Unroller(Source source, Dialect dialect, Shape shape, Set<Integer> cuts) {
        this.source = source;
        constants = new Constants(source, shape);
        out = new StraightCode(dialect, cuts);
        expressions = new Expressions(source, dialect, Optional.of(new Expressions.Unrolling(constants, out)));
    }

    /** The kernel for a shape; empty if that is too long. */
    static Optional<Copy> unroll(Source source, Dialect dialect, MethodTree kernel, Shape shape) {
        Set<Integer> cuts = new HashSet<>();
        while (cuts.size() < MOST_PARTS) {
            Unroller unroller = new Unroller(source, dialect, shape, cuts);
            kernel.getParameters().forEach(each -> unroller.opening.append(unroller.expressions.unpack(each)));
            unroller.run(kernel.getBody());
            if (unroller.out.fits()) {
                return Optional.of(unroller.copy());
            }
            Optional<Integer> cut = unroller.out.nextCut();
            if (cut.isEmpty()) {
                break;
            }
            cuts.add(cut.get());
        }
        return Optional.empty();
    }

    private Copy copy() {
        String line = "\n        ";
        List<String> bodies = out.parts().stream()
                .map(statements -> opening + line + String.join(line, statements))
                .toList();
        return new Copy(constants.guard(), bodies, out.carriedValues());
    }

    private void run(StatementTree statement) {
        switch (statement) {
            case BlockTree block -> block.getStatements().forEach(this::run);
            case ForLoopTree loop -> {
                loop.getInitializer().forEach(this::run);
                while (constants.require(loop.getCondition()) != 0) {
                    out.seam(depth++);
                    run(loop.getStatement());
                    depth--;
                    loop.getUpdate().forEach(update -> count(update.getExpression()));
                }
            }
            case IfTree branch ->
                Optional.ofNullable(
                                constants.require(branch.getCondition()) != 0
                                        ? branch.getThenStatement()
                                        : branch.getElseStatement())
                        .ifPresent(this::run);
            case VariableTree local
            when source.of(local.getType()).equals("int") ->
                constants.set(local.getName().toString(), constants.require(local.getInitializer()));
            case VariableTree local
            when source.of(local.getType()).equals("Matrix") ->
                opening.append(" " + expressions.declare(local) + ";" + expressions.unpack(local));
            case VariableTree local -> out.write(expressions.declare(local) + ";");
            case ExpressionStatementTree step -> out.write(expressions.statementOrUniform(step.getExpression()) + ";");
            default -> throw source.unsupported(statement, "be unrolled");
        }
    }

    private void count(ExpressionTree update) {
        switch (update) {
            case UnaryTree step ->
                change(step.getExpression(), step.getKind() == Tree.Kind.POSTFIX_INCREMENT ? "+" : "-", 1);
            case CompoundAssignmentTree step ->
                change(step.getVariable(), source.operator(step), constants.require(step.getExpression()));
            default -> throw source.unsupported(update, "be unrolled");
        }
    }

    private void change(ExpressionTree counter, String operator, int step) {
        constants.set(source.of(counter), Constants.apply(operator, constants.require(counter), step));
    }
}
