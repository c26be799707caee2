package org.pnmimo.build.trace;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Block;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;

/** Traces the statements of one method. It runs the branches and the loops that it can, and writes down the others. */
final class Statements {
    private final Frame frame;
    private final Tracer tracer;
    private final Type result;
    private final Listing listing;
    private final Locals locals;
    private final Expressions expressions;
    /** What the innermost loop does before its next turn. */
    private Runnable beforeNextTurn = () -> {};

    Statements(Frame frame, Type result) {
        this.frame = frame;
        this.result = result;
        tracer = frame.tracer();
        locals = frame.locals();
        listing = tracer.listing;
        expressions = new Expressions(frame);
    }

    /** Runs a helper's body, whose last statement may return its result. */
    Value runHelper(BlockTree body) {
        for (StatementTree statement : body.getStatements()) {
            if (statement instanceof ReturnTree end) {
                return expressions.of(end.getExpression());
            }
            if (Frame.holds(statement, ReturnTree.class)) {
                throw frame.unsupported(statement, "return from the middle of a helper");
            }
            run(statement);
        }
        return Value.ZERO;
    }

    void run(StatementTree statement) {
        switch (statement) {
            case BlockTree block -> locals.inBlock(() -> block.getStatements().forEach(this::run));
            case VariableTree local -> declare(local);
            case ExpressionStatementTree step -> expressions.of(step.getExpression());
            case IfTree branch -> branch(branch);
            case ForLoopTree loop -> locals.inBlock(() -> countedLoop(loop));
            case WhileLoopTree loop ->
                loop(loop, () -> leaveUnless(loop.getCondition()), loop.getStatement(), () -> {});
            case DoWhileLoopTree loop ->
                loop(loop, () -> {}, loop.getStatement(), () -> leaveUnless(loop.getCondition()));
            case BreakTree jump when jump.getLabel() == null -> listing.add(new Instruction.Break());
            case ContinueTree jump
            when jump.getLabel() == null -> {
                beforeNextTurn.run();
                listing.add(new Instruction.Continue());
            }
            case ReturnTree end ->
                listing.add(new Instruction.Return(
                        end.getExpression() == null
                                ? null
                                : tracer.arithmetic.as(result, expressions.uniform(end.getExpression()))));
            default -> throw frame.unsupported(statement, "be part of a kernel");
        }
    }

    private void declare(VariableTree local) {
        if (local.getInitializer() == null) {
            throw frame.unsupported(local, "be declared without a value");
        }
        Element name = frame.element(local);
        if (tracer.program.isTemplate(name.asType())) {
            // Its kernels are called by their names alone.
            return;
        }
        Value value = expressions.of(local.getInitializer());
        locals.declare(name, frame.at(local, () -> {
            Type type = tracer.program.type(name.asType());
            boolean real = tracer.inLanes && type.equals(Type.DOUBLE);
            return real || value.isUniform() ? tracer.arithmetic.as(real ? Type.REAL : type, value) : value;
        }));
    }

    private void branch(IfTree branch) {
        Value condition = expressions.uniform(branch.getCondition());
        Runnable then = () -> run(branch.getThenStatement());
        Runnable otherwise = branch.getElseStatement() == null ? () -> {} : () -> run(branch.getElseStatement());
        if (condition.is(true) || condition.is(false)) {
            (condition.is(true) ? then : otherwise).run();
            return;
        }
        locals.whileChanging(
                frame.assignedIn(branch),
                () -> listing.add(new Block(Block.Form.BRANCH, condition, locals.arm(then), locals.arm(otherwise))));
    }

    private void countedLoop(ForLoopTree loop) {
        loop.getInitializer().forEach(this::run);
        Runnable update = () -> loop.getUpdate().forEach(this::run);
        if (tracer.guesses.any() && !Frame.holds(loop, BreakTree.class) && !Frame.holds(loop, ContinueTree.class)) {
            Value goesOn = expressions.uniform(loop.getCondition());
            for (; goesOn.is(true); goesOn = expressions.uniform(loop.getCondition())) {
                run(loop.getStatement());
                update.run();
            }
            if (goesOn.is(false)) {
                return;
            }
        }
        loop(loop, () -> leaveUnless(loop.getCondition()), loop.getStatement(), update);
    }

    private void loop(Tree loop, Runnable first, StatementTree body, Runnable last) {
        Set<Element> assigned = frame.assignedIn(loop);
        Runnable outer = beforeNextTurn;
        beforeNextTurn = last;
        locals.whileChanging(
                assigned,
                () -> listing.add(new Block(Block.Form.LOOP, locals.arm(() -> {
                    locals.reread(assigned);
                    first.run();
                    run(body);
                    last.run();
                }))));
        beforeNextTurn = outer;
    }

    private void leaveUnless(ExpressionTree condition) {
        Value goesOn = condition == null ? Value.of(true) : expressions.uniform(condition);
        if (!goesOn.is(true)) {
            Value ends = tracer.arithmetic.unary(Op.NOT, goesOn);
            listing.add(new Block(Block.Form.BRANCH, ends, List.of(new Instruction.Break()), List.of()));
        }
    }
}
