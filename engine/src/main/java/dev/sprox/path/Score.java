package dev.sprox.path;

/** A held-out measure at one point. */
public record Score(double mean, double standardError) {}
