package dev.permeate.systemtests.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a test class that never uses the shared stack and spends much of its time waiting. Such classes take turns with
 * one another, beside the rest, so that two cores are kept busy.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
public @interface OwnStack {}
