package org.pnmimo.build;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Rewrites one method's expressions for a back end, by the rules that {@code Lanewise} states. */
final class Expressions {
    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    private record Value(Kind kind, String code) {}

    record Unrolling(Constants constants, StraightCode code) {}

    private final Source source;
    private final Dialect dialect;
    private final Optional<Constants> constants;
    private final Optional<StraightCode> unrolled;
    private final Map<String, Value> locals = new HashMap<>();
    private final Set<String> reassigned = new HashSet<>();

    /** By its name, how each matrix is reached from the kernel's parameters. */
    private final Map<String, String> matrices = new HashMap<>();

    /** When unrolling, all arithmetic goes to the straight code, and what is left of a statement is often empty. */
    Expressions(Source source, Dialect dialect, Optional<Unrolling> unrolling) {
        this.source = source;
        this.dialect = dialect;
        constants = unrolling.map(Unrolling::constants);
        unrolled = unrolling.map(Unrolling::code);
    }

    /** For a kernel that keeps its loops and branches. */
    static Expressions withLoops(Source source, Dialect dialect, MethodTree kernel) {
        Expressions expressions = new Expressions(source, dialect, Optional.empty());
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree instanceof AssignmentTree assignment) {
                    expressions.reassigned.add(source.of(assignment.getVariable()));
                } else if (tree instanceof CompoundAssignmentTree update) {
                    expressions.reassigned.add(source.of(update.getVariable()));
                }
                return super.scan(tree, null);
            }
        }.scan(kernel.getBody(), null);
        return expressions;
    }

    /** Puts a matrix's fields into locals, since C2 would read them again after each store. Others need nothing. */
    String unpack(VariableTree variable) {
        if (!source.of(variable.getType()).equals("Matrix")) {
            return "";
        }
        String name = variable.getName().toString();
        matrices.put(name, variable.getInitializer() == null ? name : source.of(variable.getInitializer()));
        return " double[] %1$s_data = %1$s.data; int %1$s_step = %1$s.stride * LANES;".formatted(name);
    }

    /** The declaration without its semicolon. */
    String declare(VariableTree local) {
        String name = local.getName().toString();
        Value value = of(local.getInitializer());
        String type = source.of(local.getType());
        Kind kind = type.equals("double") ? Kind.DOUBLES : value.kind;
        locals.put(name, new Value(kind, name));
        String assignment = assign(name, value).code;
        return assignment.isEmpty() ? "" : (kind == Kind.UNIFORM ? type : dialect.type(kind)) + " " + assignment;
    }

    /** For an expression that stands alone or steers control flow, where lanes cannot differ. */
    String statementOrUniform(ExpressionTree tree) {
        Value value = of(tree);
        if (value.kind != Kind.UNIFORM) {
            throw source.unsupported(tree, "run in lanes");
        }
        return value.code;
    }

    private Value of(ExpressionTree tree) {
        Optional<Integer> constant = constants.flatMap(known -> known.of(tree));
        if (constant.isPresent()) {
            return uniform(
                    constant.get() < 0
                            ? "(" + constant.get() + ")"
                            : constant.get().toString());
        }
        return switch (tree) {
            case IdentifierTree name -> read(source.of(name));
            case ParenthesizedTree inner -> {
                Value value = of(inner.getExpression());
                yield value.kind == Kind.UNIFORM ? uniform("(" + value.code + ")") : value;
            }
            case ArrayAccessTree entry ->
                uniform(of(entry.getExpression()).code + "[" + statementOrUniform(entry.getIndex()) + "]");
            case UnaryTree unary when unary.getKind() == Tree.Kind.UNARY_MINUS -> unary("-", of(unary.getExpression()));
            case UnaryTree unary
            when unary.getKind() == Tree.Kind.LOGICAL_COMPLEMENT -> unary("!", of(unary.getExpression()));
            case BinaryTree binary ->
                binary(source.operator(binary), of(binary.getLeftOperand()), of(binary.getRightOperand()));
            case ConditionalExpressionTree choice ->
                choose(of(choice.getCondition()), of(choice.getTrueExpression()), of(choice.getFalseExpression()));
            case MethodInvocationTree call -> call(call);
            case AssignmentTree assignment ->
                assign(source.of(assignment.getVariable()), of(assignment.getExpression()));
            case CompoundAssignmentTree update
            when of(update.getVariable()).kind != Kind.UNIFORM -> {
                Value target = of(update.getVariable());
                yield assign(
                        source.of(update.getVariable()),
                        binary(source.operator(update), target, of(update.getExpression())));
            }
            default -> uniform(source.of(tree));
        };
    }

    private Value read(String name) {
        Value value = locals.getOrDefault(name, uniform(name));
        if (value.kind != Kind.UNIFORM && reassigned.contains(name)) {
            return new Value(value.kind, dialect.merged(value.kind, name));
        }
        return unrolled.map(code -> new Value(value.kind, code.fetch(value.kind, value.code)))
                .orElse(value);
    }

    private Value assign(String target, Value value) {
        Kind kind = locals.getOrDefault(target, uniform(target)).kind;
        if (kind == Kind.UNIFORM || unrolled.isEmpty()) {
            return uniform(target + " = " + as(kind, value));
        }
        locals.put(target, new Value(kind, as(kind, value)));
        return uniform("");
    }

    private Value unary(String operator, Value operand) {
        return operand.kind == Kind.UNIFORM
                ? uniform(operator + operand.code)
                : computed(operand.kind, dialect.unary(operator, operand.code));
    }

    private Value binary(String operator, Value left, Value right) {
        Kind kind = left.kind == Kind.UNIFORM ? right.kind : left.kind;
        if (kind == Kind.UNIFORM) {
            return uniform(left.code + " " + operator + " " + right.code);
        }
        boolean shift = operator.equals("<<") || operator.equals(">>>");
        String code = dialect.binary(operator, as(kind, left), shift ? right.code : as(kind, right));
        return computed(COMPARISONS.contains(operator) ? Kind.MASK : kind, code);
    }

    private Value choose(Value condition, Value then, Value otherwise) {
        return condition.kind == Kind.UNIFORM
                ? uniform(condition.code + " ? " + then.code + " : " + otherwise.code)
                : doubles(dialect.choose(condition.code, as(Kind.DOUBLES, then), as(Kind.DOUBLES, otherwise)));
    }

    private Value call(MethodInvocationTree tree) {
        List<Value> arguments = tree.getArguments().stream().map(this::of).toList();
        if (tree.getMethodSelect() instanceof MemberSelectTree member
                && matrices.containsKey(source.of(member.getExpression()))) {
            String matrix = source.of(member.getExpression());
            return member.getIdentifier().contentEquals("get")
                    ? load(matrix, arguments)
                    : store(matrix, arguments.subList(0, arguments.size() - 1), arguments.getLast());
        }
        String name = source.of(tree.getMethodSelect());
        return switch (name) {
            case "fma", "sqrt", "abs", "fromBits" -> doubles(callInLanes(name, arguments));
            case "toBits" -> computed(Kind.LONGS, callInLanes(name, arguments));
            case "any" -> uniform(callInLanes(name, arguments));
            case "min", "max" -> {
                Value first = new Value(Kind.DOUBLES, as(Kind.DOUBLES, arguments.getFirst()));
                yield choose(
                        binary(name.equals("min") ? "<" : ">", first, arguments.getLast()), first, arguments.getLast());
            }
            case "round" -> binary("-", binary("+", arguments.getFirst(), uniform("ROUNDER")), uniform("ROUNDER"));
            default -> {
                unrolled.ifPresent(StraightCode::forget);
                // A vector that crossed a call would be boxed.
                List<String> plain = tree.getArguments().stream()
                        .map(this::statementOrUniform)
                        .toList();
                yield uniform(name + "(" + String.join(", ", plain) + ")");
            }
        };
    }

    private String callInLanes(String function, List<Value> arguments) {
        return dialect.call(
                function,
                arguments.stream().map(value -> as(Kind.DOUBLES, value)).toList());
    }

    private Value load(String matrix, List<Value> indices) {
        return doubles(dialect.load(matrix + "_data", index(matrix, indices)));
    }

    private Value store(String matrix, List<Value> indices, Value value) {
        String stored = as(Kind.DOUBLES, value);
        unrolled.ifPresent(code -> code.store(matrix + "_data", index(matrix, indices), stored));
        return uniform(unrolled.isPresent() ? "" : dialect.store(matrix + "_data", index(matrix, indices), stored));
    }

    private String index(String matrix, List<Value> indices) {
        if (indices.size() == 2 && constants.isPresent()) {
            int row = Integer.parseInt(indices.getFirst().code);
            int start = row == 0 ? 0 : row * constants.get().stride(matrices.get(matrix));
            return "(" + start + " + " + indices.getLast().code + ") * LANES";
        }
        String row = indices.size() == 2 ? "(" + indices.getFirst().code + ") * " + matrix + "_step + " : "";
        return row + "(" + indices.getLast().code + ") * LANES";
    }

    private String as(Kind kind, Value value) {
        return value.kind == Kind.UNIFORM && kind != Kind.UNIFORM
                ? computed(kind, dialect.broadcast(kind, value.code)).code
                : value.code;
    }

    private static Value uniform(String code) {
        return new Value(Kind.UNIFORM, code);
    }

    private Value doubles(String code) {
        return computed(Kind.DOUBLES, code);
    }

    private Value computed(Kind kind, String code) {
        return new Value(
                kind, unrolled.map(straight -> straight.name(kind, code)).orElse(code));
    }
}
