package org.pnmimo.build;

final class Vectorise {
    public static void main(String[] args) {}
}
