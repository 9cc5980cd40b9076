/**
 * The command {@code permeate opcua}.
 * It says which OPC UA clients the gateway lets in, by their certificates.
 */
package dev.permeate.launcher.opcua;
