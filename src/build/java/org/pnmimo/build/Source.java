package org.pnmimo.build;

import com.sun.source.tree.CompilationUnitTree;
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

    IllegalArgumentException unsupported(Tree tree) {
        return new IllegalArgumentException("%s:%d: cannot run in lanes: %s"
                .formatted(unit.getSourceFile().getName(), unit.getLineMap().getLineNumber(start(tree)), of(tree)));
    }
}
