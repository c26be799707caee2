package org.pnmimo.build.trace;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.PrimitiveTypeTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** Traces the expressions of one method, by the rules that {@code Lanewise} states. */
final class Expressions {
    private final Frame frame;
    private final Listing listing;
    private final Arithmetic arithmetic;
    private final Places places;
    private final Calls calls;

    Expressions(Frame frame) {
        this.frame = frame;
        listing = frame.tracer().listing;
        arithmetic = frame.tracer().arithmetic;
        places = new Places(frame, this);
        calls = new Calls(frame, this, places);
    }

    /** For what steers control flow or leaves the kernel, where lanes cannot differ. */
    Value uniform(ExpressionTree tree) {
        Value value = of(tree);
        if (!value.isUniform()) {
            throw frame.unsupported(tree, "differ between lanes");
        }
        return value;
    }

    Value of(ExpressionTree tree) {
        return frame.at(tree, () -> switch (tree) {
            case LiteralTree literal -> Value.of(literal.getValue());
            case IdentifierTree _, MemberSelectTree _, ArrayAccessTree _ -> places.read(tree);
            case ParenthesizedTree inner -> of(inner.getExpression());
            case TypeCastTree cast -> arithmetic.as(primitive(cast.getType()), uniform(cast.getExpression()));
            case UnaryTree unary -> unary(unary);
            case BinaryTree binary -> binary(binary);
            case ConditionalExpressionTree choice ->
                choose(
                        of(choice.getCondition()),
                        () -> of(choice.getTrueExpression()),
                        () -> of(choice.getFalseExpression()));
            case MethodInvocationTree call -> calls.of(call);
            case AssignmentTree assignment ->
                places.assign(assignment.getVariable(), () -> of(assignment.getExpression()));
            case CompoundAssignmentTree update ->
                places.update(
                        update.getVariable(),
                        before -> arithmetic.binary(operator(update), before, of(update.getExpression())));
            default -> throw new IllegalArgumentException("be part of a kernel");
        });
    }

    private Value unary(UnaryTree tree) {
        return switch (tree.getKind()) {
            case UNARY_MINUS -> arithmetic.unary(Op.NEGATE, of(tree.getExpression()));
            case LOGICAL_COMPLEMENT -> arithmetic.unary(Op.NOT, of(tree.getExpression()));
            case BITWISE_COMPLEMENT -> arithmetic.binary(Op.XOR, of(tree.getExpression()), Value.of(-1));
            case UNARY_PLUS -> of(tree.getExpression());
            default -> count(tree);
        };
    }

    private Value count(UnaryTree tree) {
        String kind = tree.getKind().name();
        Value[] before = new Value[1];
        UnaryOperator<Value> step = value -> {
            before[0] = value;
            return arithmetic.binary(kind.endsWith("INCREMENT") ? Op.ADD : Op.SUBTRACT, value, Value.of(1));
        };
        Value after = places.update(tree.getExpression(), step);
        return kind.startsWith("PREFIX") ? after : before[0];
    }

    private Value binary(BinaryTree tree) {
        Value left = of(tree.getLeftOperand());
        if (left.isUniform() && tree.getKind() == Tree.Kind.CONDITIONAL_AND) {
            return choose(left, () -> of(tree.getRightOperand()), () -> Value.of(false));
        }
        if (left.isUniform() && tree.getKind() == Tree.Kind.CONDITIONAL_OR) {
            return choose(left, () -> Value.of(true), () -> of(tree.getRightOperand()));
        }
        return arithmetic.binary(operator(tree), left, of(tree.getRightOperand()));
    }

    /** A uniform condition may guard an index, so only the chosen side is evaluated. */
    private Value choose(Value condition, Supplier<Value> then, Supplier<Value> otherwise) {
        if (!condition.isUniform()) {
            return arithmetic.choose(condition, then.get(), otherwise.get());
        }
        if (condition.is(true) || condition.is(false)) {
            return (condition.is(true) ? then : otherwise).get();
        }
        Value[] sides = new Value[2];
        List<Instruction> first = listing.nested(() -> sides[0] = then.get());
        List<Instruction> second = listing.nested(() -> sides[1] = otherwise.get());
        Type type = sides[0].type().with(sides[1].type());
        if (type.isUniform() && isHarmless(first) && isHarmless(second)) {
            first.forEach(listing::add);
            second.forEach(listing::add);
            return arithmetic.choose(condition, sides[0], sides[1]);
        }
        Local variable = listing.newLocal(type, "chosen");
        listing.add(new Instruction.Declare(variable, arithmetic.as(type, nothing(type))));
        first.addAll(listing.nested(
                () -> listing.add(new Instruction.Assign(variable, arithmetic.as(type, sides[0])))));
        second.addAll(listing.nested(
                () -> listing.add(new Instruction.Assign(variable, arithmetic.as(type, sides[1])))));
        listing.add(new Instruction.Block(Instruction.Block.Form.BRANCH, condition, first, second));
        Local result = listing.newLocal(type, "chosen");
        listing.add(new Instruction.Read(result, variable));
        return result;
    }

    private static Value nothing(Type type) {
        return switch (type.kind()) {
            case BOOLEAN, MASK -> Value.of(false);
            case OBJECT, ARRAY -> Value.of(null);
            default -> Value.ZERO;
        };
    }

    private static boolean isHarmless(List<Instruction> steps) {
        return steps.stream()
                .allMatch(step ->
                        step instanceof Instruction.Define(Local value, Operation operation, Instruction.Mobility _)
                                && value.isUniform()
                                && !operation.mayFail());
    }

    private static Type primitive(Tree type) {
        return switch (type instanceof PrimitiveTypeTree primitive
                ? primitive.getPrimitiveTypeKind().name()
                : "") {
            case "INT" -> Type.INT;
            case "LONG" -> Type.LONG;
            case "DOUBLE" -> Type.DOUBLE;
            default -> throw new IllegalArgumentException("cast to other than int, long or double");
        };
    }

    private static Op operator(Tree tree) {
        return switch (tree.getKind()) {
            case PLUS, PLUS_ASSIGNMENT -> Op.ADD;
            case MINUS, MINUS_ASSIGNMENT -> Op.SUBTRACT;
            case MULTIPLY, MULTIPLY_ASSIGNMENT -> Op.MULTIPLY;
            case DIVIDE, DIVIDE_ASSIGNMENT -> Op.DIVIDE;
            case REMAINDER, REMAINDER_ASSIGNMENT -> Op.REMAINDER;
            case AND, AND_ASSIGNMENT, CONDITIONAL_AND -> Op.AND;
            case OR, OR_ASSIGNMENT, CONDITIONAL_OR -> Op.OR;
            case XOR, XOR_ASSIGNMENT -> Op.XOR;
            case LEFT_SHIFT, LEFT_SHIFT_ASSIGNMENT -> Op.SHIFT_LEFT;
            case RIGHT_SHIFT, RIGHT_SHIFT_ASSIGNMENT -> Op.SHIFT_RIGHT;
            case UNSIGNED_RIGHT_SHIFT, UNSIGNED_RIGHT_SHIFT_ASSIGNMENT -> Op.SHIFT_UNSIGNED;
            case LESS_THAN -> Op.LESS;
            case LESS_THAN_EQUAL -> Op.AT_MOST;
            case GREATER_THAN -> Op.GREATER;
            case GREATER_THAN_EQUAL -> Op.AT_LEAST;
            case EQUAL_TO -> Op.EQUAL;
            case NOT_EQUAL_TO -> Op.UNEQUAL;
            default -> throw new IllegalArgumentException("be part of a kernel");
        };
    }
}
