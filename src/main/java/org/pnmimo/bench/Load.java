package org.pnmimo.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.pnmimo.model.Backend;

/** What one thread times: a receiver that goes round and round a list of equal calls. */
public interface Load {
    /** The calls of one pass. */
    int calls();

    /** The vectors of one pass. */
    int vectors();

    void call(int index);

    void warmUp();

    /** The vector error rate of a pass. */
    double ver();

    Backend backend();

    /** Makes a pass, and tells whether this thread allocated nothing in it. */
    default boolean passAllocatesNothing() {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long before = threads.getCurrentThreadAllocatedBytes();
        pass();
        return threads.getCurrentThreadAllocatedBytes() == before;
    }

    default void pass() {
        for (int i = 0; i < calls(); i++) {
            call(i);
        }
    }
}
