package org.pnmimo.build;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.SourcePositions;

/** A parsed file with its text. */
record Source(String text, CompilationUnitTree unit, SourcePositions positions) {
    int start(Tree tree) {
        return (int) positions.getStartPosition(unit, tree);
    }

    int end(Tree tree) {
        return (int) positions.getEndPosition(unit, tree);
    }

    String of(Tree tree) {
        return text.substring(start(tree), end(tree));
    }

    String operator(BinaryTree tree) {
        return text.substring(end(tree.getLeftOperand()), start(tree.getRightOperand()))
                .strip();
    }

    /** Without its equals sign. */
    String operator(CompoundAssignmentTree tree) {
        return text.substring(end(tree.getVariable()), start(tree.getExpression()))
                .replace("=", "")
                .strip();
    }

    IllegalArgumentException unsupported(Tree tree, String what) {
        long line = unit.getLineMap().getLineNumber(start(tree));
        return new IllegalArgumentException(
                "%s:%d: cannot %s: %s".formatted(unit.getSourceFile().getName(), line, what, of(tree)));
    }
}
