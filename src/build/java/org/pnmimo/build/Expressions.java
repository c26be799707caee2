package org.pnmimo.build;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Rewrites one method's expressions by the rules that {@code Lanewise} states. */
final class Expressions {
    /** What a value is in the twin. A uniform one is the same in all lanes, and stays plain Java. */
    private enum Kind {
        UNIFORM,
        DOUBLES,
        LONGS,
        MASK
    }

    private record Value(Kind kind, String code) {}

    private final Source source;
    private final Map<String, Kind> locals = new HashMap<>();
    private final Set<String> matrices = new HashSet<>();

    Expressions(Source source) {
        this.source = source;
    }

    void declareMatrix(String name) {
        matrices.add(name);
    }

    String declare(VariableTree local) {
        String name = local.getName().toString();
        Value value = of(local.getInitializer());
        String type = source.of(local.getType());
        Kind kind = type.equals("double") ? Kind.DOUBLES : value.kind;
        locals.put(name, kind);
        String twinType = switch (kind) {
            case UNIFORM -> type;
            case DOUBLES -> "DoubleVector";
            case LONGS -> "LongVector";
            case MASK -> "VectorMask<Double>";
        };
        return twinType + " " + name + " = " + as(kind, value)
                + (source.of(local).endsWith(";") ? ";" : "");
    }

    /** For an expression that stands alone or steers control flow, where lanes cannot differ. */
    String statementOrUniform(ExpressionTree tree) {
        Value value = of(tree);
        if (value.kind != Kind.UNIFORM) {
            throw source.unsupported(tree);
        }
        return value.code;
    }

    private Value of(ExpressionTree tree) {
        return switch (tree) {
            case IdentifierTree name ->
                new Value(locals.getOrDefault(name.getName().toString(), Kind.UNIFORM), source.of(name));
            case ParenthesizedTree inner -> {
                Value value = of(inner.getExpression());
                yield value.kind == Kind.UNIFORM ? uniform("(" + value.code + ")") : value;
            }
            case UnaryTree unary -> unary(unary);
            case BinaryTree binary -> binary(binary);
            case ConditionalExpressionTree choice -> choice(choice);
            case MethodInvocationTree call -> call(call);
            case AssignmentTree assignment -> {
                Value target = of(assignment.getVariable());
                yield uniform(target.code + " = " + as(target.kind, of(assignment.getExpression())));
            }
            case CompoundAssignmentTree update
            when of(update.getVariable()).kind != Kind.UNIFORM -> {
                Value target = of(update.getVariable());
                yield uniform(target.code + " = " + operate(update, target, of(update.getExpression())).code);
            }
            default -> uniform(source.of(tree));
        };
    }

    private Value unary(UnaryTree tree) {
        Value operand = of(tree.getExpression());
        if (operand.kind == Kind.UNIFORM) {
            return uniform(tree.getKind() == Tree.Kind.LOGICAL_COMPLEMENT ? "!" + operand.code : source.of(tree));
        }
        return switch (tree.getKind()) {
            case UNARY_MINUS -> new Value(operand.kind, operand.code + ".neg()");
            case LOGICAL_COMPLEMENT -> new Value(Kind.MASK, operand.code + ".not()");
            default -> throw source.unsupported(tree);
        };
    }

    private Value binary(BinaryTree tree) {
        Value left = of(tree.getLeftOperand());
        Value right = of(tree.getRightOperand());
        if (left.kind == Kind.UNIFORM && right.kind == Kind.UNIFORM) {
            String operator =
                    source.text().substring(source.end(tree.getLeftOperand()), source.start(tree.getRightOperand()));
            return uniform(left.code + operator + right.code);
        }
        return operate(tree, left, right);
    }

    private Value operate(Tree tree, Value left, Value right) {
        Kind kind = left.kind == Kind.UNIFORM ? right.kind : left.kind;
        String call = switch (tree.getKind()) {
            case PLUS, PLUS_ASSIGNMENT -> "add(";
            case MINUS, MINUS_ASSIGNMENT -> "sub(";
            case MULTIPLY, MULTIPLY_ASSIGNMENT -> "mul(";
            case DIVIDE, DIVIDE_ASSIGNMENT -> "div(";
            case AND, CONDITIONAL_AND -> "and(";
            case OR, CONDITIONAL_OR -> "or(";
            case XOR -> "lanewise(XOR, ";
            case LEFT_SHIFT -> "lanewise(LSHL, ";
            case UNSIGNED_RIGHT_SHIFT -> "lanewise(LSHR, ";
            case LESS_THAN -> "compare(LT, ";
            case LESS_THAN_EQUAL -> "compare(LE, ";
            case GREATER_THAN -> "compare(GT, ";
            case GREATER_THAN_EQUAL -> "compare(GE, ";
            case EQUAL_TO -> "compare(EQ, ";
            case NOT_EQUAL_TO -> "compare(NE, ";
            default -> throw source.unsupported(tree);
        };
        String argument = call.contains("LSH") ? right.code : as(kind, right);
        return new Value(call.startsWith("compare") ? Kind.MASK : kind, as(kind, left) + "." + call + argument + ")");
    }

    private Value choice(ConditionalExpressionTree tree) {
        Value condition = of(tree.getCondition());
        Value then = of(tree.getTrueExpression());
        Value otherwise = of(tree.getFalseExpression());
        if (condition.kind == Kind.MASK) {
            return doubles("%s.blend(%s, %s)", as(Kind.DOUBLES, otherwise), as(Kind.DOUBLES, then), condition.code);
        }
        if (then.kind != Kind.UNIFORM || otherwise.kind != Kind.UNIFORM) {
            throw source.unsupported(tree);
        }
        return uniform(condition.code + " ? " + then.code + " : " + otherwise.code);
    }

    private Value call(MethodInvocationTree tree) {
        List<Value> arguments = tree.getArguments().stream().map(this::of).toList();
        if (tree.getMethodSelect() instanceof MemberSelectTree member) {
            String owner = source.of(member.getExpression());
            String method = member.getIdentifier().toString();
            if (matrices.contains(owner) && method.equals("get")) {
                return doubles("DoubleVector.fromArray(DOUBLES, %s)", element(owner, arguments));
            }
            if (matrices.contains(owner) && method.equals("set")) {
                String element = element(owner, arguments.subList(0, arguments.size() - 1));
                return uniform(as(Kind.DOUBLES, arguments.getLast()) + ".intoArray(" + element + ")");
            }
        }
        List<String> a =
                arguments.stream().map(value -> as(Kind.DOUBLES, value)).toList();
        return switch (source.of(tree.getMethodSelect())) {
            case "fma" -> doubles("%s.fma(%s, %s)", a.get(0), a.get(1), a.get(2));
            case "sqrt" -> doubles("%s.lanewise(SQRT)", a.get(0));
            case "abs" -> doubles("%s.abs()", a.get(0));
            case "min" -> doubles("%2$s.blend(%1$s, %1$s.compare(LT, %2$s))", a.get(0), a.get(1));
            case "max" -> doubles("%2$s.blend(%1$s, %1$s.compare(GT, %2$s))", a.get(0), a.get(1));
            case "round" -> doubles("%1$s.add(%2$s).sub(%2$s)", a.get(0), as(Kind.DOUBLES, uniform("Lane.ROUNDER")));
            case "any" -> uniform(a.get(0) + ".anyTrue()");
            case "toBits" -> new Value(Kind.LONGS, a.get(0) + ".reinterpretAsLongs()");
            case "fromBits" -> doubles("%s.reinterpretAsDoubles()", a.get(0));
            default -> {
                // A vector that crossed a call would be boxed.
                if (arguments.stream().anyMatch(value -> value.kind != Kind.UNIFORM)) {
                    throw source.unsupported(tree);
                }
                yield uniform(source.of(tree));
            }
        };
    }

    private static String element(String matrix, List<Value> indices) {
        String row = indices.size() == 2 ? "(" + indices.getFirst().code + ") * " + matrix + "_step + " : "";
        return matrix + "_data, " + row + "(" + indices.getLast().code + ") * LANES";
    }

    private static String as(Kind kind, Value value) {
        if (value.kind != Kind.UNIFORM) {
            return value.code;
        }
        return switch (kind) {
            case UNIFORM -> value.code;
            case DOUBLES -> "DoubleVector.broadcast(DOUBLES, (double) (" + value.code + "))";
            case LONGS -> "LongVector.broadcast(LONGS, " + value.code + ")";
            case MASK -> "DOUBLES.maskAll(" + value.code + ")";
        };
    }

    private static Value uniform(String code) {
        return new Value(Kind.UNIFORM, code);
    }

    private static Value doubles(String format, String... parts) {
        return new Value(Kind.DOUBLES, format.formatted((Object[]) parts));
    }
}
