package org.pnmimo.build.jvm;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Field;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** Spells values and operations in Java. */
record JavaText(Dialect dialect) {
    static String of(Value value) {
        return switch (value) {
            case Local local -> local.name();
            case Value.Shifted(Local base, int offset) -> "(" + base.name() + " + " + offset + ")";
            case Value.Known(Type type, Object ordinal)
            when type.kind() == Type.Kind.ENUM -> type.name() + ".values()[" + ordinal + "]";
            case Value.Known(Type _, Double number)
            when !Double.isFinite(number) -> "(" + Math.signum(number) + " / 0)";
            case Value.Known(Type _, Long number) -> "(" + number + "L)";
            case Value.Known known -> "(" + known.value() + ")";
        };
    }

    static String list(List<? extends Value> values) {
        return values.stream().map(JavaText::of).collect(Collectors.joining(", "));
    }

    String declaration(Local local) {
        Type type = local.type();
        String name = type.equals(Type.NUMBERS)
                ? dialect.precision().real() + "[]"
                : type.isUniform() ? type.name() : dialect.type(type);
        return name + " " + local.name();
    }

    String declarations(List<Local> locals) {
        return locals.stream().map(this::declaration).collect(Collectors.joining(", "));
    }

    String of(Operation operation) {
        return of(operation, JavaText::of);
    }

    String of(Operation operation, Function<Value, String> spelling) {
        List<String> operands = operation.operands().stream().map(spelling).toList();
        String first = operands.getFirst();
        Op op = operation.op();
        Dialect operators = operation.operand(0).isUniform() ? new ScalarDialect(dialect.precision()) : dialect;
        return switch (op) {
            case FIELD -> first + "." + ((Field) operation.member()).access();
            case ELEMENT -> first + "[" + operands.getLast() + "]";
            case LENGTH -> first + ".length";
            case NUMBERS -> first + "." + dialect.precision().array();
            case LIBRARY -> ((Callee) operation.member()).javaName() + "(" + String.join(", ", operands) + ")";
            case CAST -> "((" + operation.type().name() + ") " + first + ")";
            case BROADCAST -> dialect.broadcast(operation.type(), first);
            case CHOOSE -> operators.choose(first, operands.get(1), operands.getLast());
            case NEGATE, NOT -> operators.unary(op, first);
            case FMA, SQRT, ABS, TO_BITS, FROM_BITS, ANY -> dialect.call(op, operands);
            default -> operators.binary(op, first, operands.getLast());
        };
    }

    String load(Address from) {
        return dialect.load(of(from.array()), index(from));
    }

    String store(Address to, String value) {
        return dialect.store(of(to.array()), index(to), value);
    }

    /** With the known part apart, neighbouring elements share their check of the bounds. */
    private static String index(Address address) {
        Value element = address.element();
        return of(element.withoutOffset()) + " * LANES + " + element.offset() + " * LANES";
    }
}
