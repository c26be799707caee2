package org.pnmimo.track.loop;

/**
 * Where a step's phases are expected, and where they are heading. All knowledge of a step is of its states less
 * {@link #at}, which keeps the numbers small however far a stream has turned.
 */
public final class Course {
    final double[] at;
    /** The frequency offsets, a step, that a path to {@link #at} would show. */
    final double[] drift;
    /** The steps from which the offsets are known. */
    int age;
    /** The variance of the phases that the path began with, if those were estimated. */
    double originRad2;

    Course(PhaseSpace space) {
        at = space.newState();
        drift = space.newState();
    }

    /** A copy for another space. */
    public Course in(PhaseSpace space, PhaseSpace own) {
        Course copy = new Course(space);
        copy.set(space.nearest(own, at), space.nearest(own, drift), age, originRad2);
        return copy;
    }

    void set(Course other) {
        set(other.at, other.drift, other.age, other.originRad2);
    }

    void set(double[] at, double[] drift, int age, double originRad2) {
        System.arraycopy(at, 0, this.at, 0, at.length);
        System.arraycopy(drift, 0, this.drift, 0, drift.length);
        this.age = age;
        this.originRad2 = originRad2;
    }
}
