package org.pnmimo.build.trace;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Field;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Mobility;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Width;

/** Reads and sets locals, constants, fields, and the elements of arrays and matrices. */
final class Places {
    /** A matrix with fewer columns has no padding. Matrix says so too. */
    private static final int PADDED_COLUMNS = 32;

    private final Frame frame;
    private final Tracer tracer;
    private final Arithmetic arithmetic;
    private final Expressions expressions;

    Places(Frame frame, Expressions expressions) {
        this.frame = frame;
        this.expressions = expressions;
        tracer = frame.tracer();
        arithmetic = tracer.arithmetic;
    }

    Value read(ExpressionTree tree) {
        if (tree instanceof ArrayAccessTree) {
            return read(place(tree), false);
        }
        if (!(frame.element(tree) instanceof VariableElement name)) {
            throw new IllegalArgumentException("be part of a kernel");
        }
        if (name.getSimpleName().contentEquals("this")) {
            return self();
        }
        if (Program.isStatic(name)) {
            return constant(name);
        }
        if (name.getKind() != ElementKind.FIELD) {
            return tracer.guesses.apply(frame.locals().read(name).orElseThrow());
        }
        Value owner = owner(tree);
        return owner.type().kind() == Type.Kind.ARRAY
                ? arithmetic.uniform(Operation.of(Op.LENGTH, Type.INT, owner), Mobility.INVARIANT)
                : field(owner, name, name.getSimpleName().toString());
    }

    Value field(Value owner, VariableElement name, String access) {
        if (name.getEnclosingElement().getSimpleName().contentEquals("Matrix")
                && name.getSimpleName().contentEquals("lanes")) {
            return Value.Local.LANES;
        }
        Value value = read(fieldOf(owner, name, access), name.getModifiers().contains(Modifier.FINAL));
        if (Program.has(name, "Scratch")) {
            tracer.scratch.add(value);
        }
        return value;
    }

    Value assign(ExpressionTree target, Supplier<Value> value) {
        if (isLocal(target)) {
            return frame.locals().assign(frame.element(target), value.get());
        }
        Operation place = place(target);
        return write(place, value.get());
    }

    Value update(ExpressionTree target, UnaryOperator<Value> change) {
        if (isLocal(target)) {
            return assign(target, () -> change.apply(read(target)));
        }
        Operation place = place(target);
        return write(place, change.apply(read(place, false)));
    }

    /** The object that a member is selected from. */
    Value owner(ExpressionTree member) {
        return member instanceof MemberSelectTree select ? expressions.uniform(select.getExpression()) : self();
    }

    Address address(Value matrix, Element matrixClass, List<Value> indices) {
        boolean flat = indices.size() == 1;
        Value row = flat ? Value.ZERO : arithmetic.as(Type.INT, indices.getFirst());
        Value column = arithmetic.as(Type.INT, indices.getLast());
        Value start = flat ? row : arithmetic.binary(Op.MULTIPLY, row, stride(matrix, matrixClass));
        Value owner = tracer.listing
                .origin(matrix)
                .filter(origin -> origin.op() == Op.FIELD)
                .map(origin -> origin.operand(0))
                .orElse(null);
        return new Address(
                numbers(matrix),
                owner,
                arithmetic.binary(Op.ADD, start, column),
                row,
                column,
                flat,
                tracer.scratch.contains(matrix));
    }

    /** One lane's element, for all lanes. */
    Value ofLane(Value matrix, Value lane, Value index) {
        Value place = arithmetic.binary(Op.ADD, arithmetic.binary(Op.MULTIPLY, index, Value.Local.LANES), lane);
        return arithmetic.uniform(Operation.of(Op.ELEMENT, Type.DOUBLE, numbers(matrix), place), Mobility.REPEATABLE);
    }

    private Value numbers(Value matrix) {
        return arithmetic.uniform(Operation.of(Op.NUMBERS, Type.NUMBERS, matrix), Mobility.INVARIANT);
    }

    private Value stride(Value matrix, Element matrixClass) {
        Value columns = size(matrix, matrixClass, "columns");
        return columns.isKnownInt() && columns.offset() < PADDED_COLUMNS
                ? columns
                : size(matrix, matrixClass, "stride");
    }

    private Value size(Value matrix, Element matrixClass, String name) {
        VariableElement field = ElementFilter.fieldsIn(matrixClass.getEnclosedElements()).stream()
                .filter(each -> each.getSimpleName().contentEquals(name))
                .findFirst()
                .orElseThrow();
        return field(matrix, field, name);
    }

    private boolean isLocal(ExpressionTree tree) {
        return !(tree instanceof ArrayAccessTree) && frame.element(tree).getKind() != ElementKind.FIELD;
    }

    private Operation place(ExpressionTree tree) {
        if (tree instanceof ArrayAccessTree entry) {
            Value array = expressions.uniform(entry.getExpression());
            return Operation.of(
                    Op.ELEMENT, array.type().element().widened(), array, expressions.uniform(entry.getIndex()));
        }
        VariableElement name = (VariableElement) frame.element(tree);
        if (Program.isStatic(name)) {
            throw new IllegalArgumentException("set a static field");
        }
        return fieldOf(owner(tree), name, name.getSimpleName().toString());
    }

    private Operation fieldOf(Value owner, VariableElement name, String access) {
        Field field = tracer.program.field(name, access);
        return new Operation(Op.FIELD, field.type().widened(), List.of(owner), field);
    }

    /** Within a kernel, only the kernel changes a place. Elsewhere, any call may. */
    private Value read(Operation place, boolean isFinal) {
        boolean unchanging = isFinal || (tracer.inLanes && !tracer.written.contains(key(place)));
        return unchanging
                ? arithmetic.uniform(place, place.op() == Op.FIELD ? Mobility.INVARIANT : Mobility.REPEATABLE)
                : tracer.listing.evaluateNow(place);
    }

    private Value write(Operation place, Value value) {
        Value converted = arithmetic.as(place.type(), value);
        tracer.written.add(key(place));
        tracer.listing.add(new Instruction.Write(place, converted));
        return converted;
    }

    private static Object key(Operation place) {
        return place.member() instanceof Field field
                ? field.name()
                : place.operand(0).type();
    }

    private Value self() {
        if (frame.self() == null) {
            throw new IllegalArgumentException("use a template's own fields");
        }
        return frame.self();
    }

    /** A constant of ours is worked out again, since it may depend on the precision. */
    private Value constant(VariableElement name) {
        if (name.getKind() == ElementKind.ENUM_CONSTANT) {
            int ordinal = ElementFilter.fieldsIn(name.getEnclosingElement().getEnclosedElements())
                    .indexOf(name);
            return new Value.Known(tracer.program.type(name.asType()), ordinal);
        }
        String qualified = name.getEnclosingElement().getSimpleName() + "." + name.getSimpleName();
        if (qualified.equals("Lane.SINGLE")) {
            return Value.of(tracer.target.precision() == Width.SINGLE);
        }
        if (qualified.equals("Lane.NATIVE")) {
            return Value.of(tracer.target.ahead());
        }
        Optional<TreePath> declaration = tracer.program.declaration(name);
        if (declaration.isEmpty() && name.getConstantValue() != null) {
            return Value.of(name.getConstantValue());
        }
        if (declaration.isPresent() && name.getModifiers().contains(Modifier.FINAL)) {
            ExpressionTree definition = ((VariableTree) declaration.get().getLeaf()).getInitializer();
            Value value = new Expressions(new Frame(tracer, declaration.get(), frame.locals(), null)).of(definition);
            return arithmetic.as(tracer.program.type(name.asType()), value);
        }
        throw new IllegalArgumentException("read a static field that is no constant");
    }
}
