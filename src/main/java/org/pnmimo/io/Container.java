package org.pnmimo.io;

import java.io.IOException;
import java.util.List;

/** A file format's view of one open file. Only the arrays that are asked for need to make sense. */
interface Container {
    /** The arrays' names; none if the file is one array without a name. */
    List<String> names();

    /** The array with one of {@link #names}, or with any name if there are none. */
    StoredArray array(String name) throws IOException;

    /** A file that is one array. */
    record Single(StoredArray only) implements Container {
        @Override
        public List<String> names() {
            return List.of();
        }

        @Override
        public StoredArray array(String name) {
            return only;
        }
    }
}
