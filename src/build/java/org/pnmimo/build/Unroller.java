package org.pnmimo.build;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs a kernel's loops for known sizes, and writes down the arithmetic that is left. */
final class Unroller {
    private static final int MOST_STREAMS = 4;

    private final Source source;
    private final Constants constants;
    private final Expressions expressions;
    private final StraightCode out;

    private Unroller(Source source, Dialect dialect, Map<String, Integer> sizes) {
        this.source = source;
        constants = new Constants(source, sizes);
        out = new StraightCode(dialect, constants);
        expressions = new Expressions(source, dialect, Optional.of(out));
    }

    /** The cases that a kernel's {@code @Unrolled} names, such as "h.rows = n, h.columns = 2n", for each n. */
    static Set<Map<String, Integer>> cases(MethodTree kernel) {
        Set<Map<String, Integer>> cases = new LinkedHashSet<>();
        TreeScanner<Void, Void> reader = new TreeScanner<>() {
            @Override
            public Void visitLiteral(LiteralTree shape, Void unused) {
                for (int n = MOST_STREAMS; n >= 1; n--) {
                    cases.add(sizes(shape.getValue().toString(), n));
                }
                return null;
            }
        };
        reader.scan(kernel.getModifiers().getAnnotations(), null);
        return cases;
    }

    /** The kernel for the given sizes; empty if that is too long for the JIT. */
    static Optional<String> body(Source source, Dialect dialect, MethodTree kernel, Map<String, Integer> sizes) {
        Unroller unroller = new Unroller(source, dialect, sizes);
        kernel.getParameters().forEach(parameter -> unroller.out.write(unroller.expressions.unpack(parameter)));
        unroller.run(kernel.getBody());
        return Optional.of(unroller.out)
                .filter(code -> code.operations() <= dialect.mostOperations())
                .map(StraightCode::toString);
    }

    private static Map<String, Integer> sizes(String shape, int n) {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        for (String equation : shape.split(", ", -1)) {
            String[] sides = equation.split(" = ", -1);
            int size = 0;
            for (String term : sides[1].replace("- ", "+ -").split(" \\+ ", -1)) {
                size += term.equals("n") ? n : Integer.parseInt(term.replace("n", "")) * (term.endsWith("n") ? n : 1);
            }
            sizes.put(sides[0], size);
        }
        return sizes;
    }

    private void run(StatementTree statement) {
        switch (statement) {
            case BlockTree block -> block.getStatements().forEach(this::run);
            case ForLoopTree loop -> {
                loop.getInitializer().forEach(this::run);
                while (constants.require(loop.getCondition()) != 0) {
                    run(loop.getStatement());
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
            case VariableTree local -> out.write(expressions.declare(local) + ";" + expressions.unpack(local));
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
