package org.pnmimo.build;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The integers that are known while a kernel is unrolled, by their source text. A condition is 1 or 0. */
final class Constants {
    private final Source source;
    private final Shape shape;
    private final Map<String, Integer> known;
    private final Map<String, Integer> assumed;

    Constants(Source source, Shape shape) {
        this.source = source;
        this.shape = shape;
        known = new HashMap<>(shape.sizes());
        assumed = new LinkedHashMap<>(shape.sizes());
    }

    /** The distance between a matrix's rows. With constant indices, C2 checks an array's bounds once for all. */
    int stride(String matrix) {
        assumed.put(matrix + ".stride", shape.columnsOf(matrix));
        return shape.columnsOf(matrix);
    }

    /** The condition under which all that was assumed holds. */
    String guard() {
        return assumed.entrySet().stream()
                .map(size -> size.getKey() + " == " + size.getValue())
                .collect(Collectors.joining(" && "));
    }

    void set(String name, int value) {
        known.put(name, value);
    }

    int require(ExpressionTree tree) {
        return of(tree).orElseThrow(() -> source.unsupported(tree, "be unrolled"));
    }

    Optional<Integer> of(ExpressionTree tree) {
        return switch (tree) {
            case LiteralTree literal when literal.getValue() instanceof Integer value -> Optional.of(value);
            case ParenthesizedTree inner -> of(inner.getExpression());
            case ConditionalExpressionTree choice ->
                of(choice.getCondition())
                        .flatMap(holds -> of(holds != 0 ? choice.getTrueExpression() : choice.getFalseExpression()));
            case BinaryTree binary -> apply(source.operator(binary), binary.getLeftOperand(), binary.getRightOperand());
            case MethodInvocationTree call
            when source.of(call).matches("Math\\.(min|max)\\(.*") ->
                apply(
                        source.of(call.getMethodSelect()),
                        call.getArguments().get(0),
                        call.getArguments().get(1));
            default -> Optional.ofNullable(known.get(source.of(tree)));
        };
    }

    private Optional<Integer> apply(String operator, ExpressionTree left, ExpressionTree right) {
        return of(left).flatMap(a -> of(right).map(b -> apply(operator, a, b)));
    }

    static int apply(String operator, int a, int b) {
        return switch (operator) {
            case "+" -> a + b;
            case "-" -> a - b;
            case "*" -> a * b;
            case ">>" -> a >> b;
            case "Math.min", "&&" -> Math.min(a, b);
            case "Math.max", "||" -> Math.max(a, b);
            case "<" -> a < b ? 1 : 0;
            case "<=" -> a <= b ? 1 : 0;
            case ">" -> a > b ? 1 : 0;
            case ">=" -> a >= b ? 1 : 0;
            case "==" -> a == b ? 1 : 0;
            default -> throw new IllegalArgumentException("the operator " + operator + " cannot be unrolled");
        };
    }
}
