/**
 * The OPC UA server's own certificate, and the check of each client's.
 * Which clients are trusted is decided in the application layer.
 */
package dev.permeate.gateway.opcua.certificate;
