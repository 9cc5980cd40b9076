/**
 * The connections to PostgreSQL, its migrations and its partitions.
 * Every statement gives a Uni.
 */
package dev.permeate.history.database;
