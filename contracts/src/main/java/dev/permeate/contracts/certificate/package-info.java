/**
 * The certificates of OPC UA clients, and the folder that says which of them are trusted.
 * The gateway and the {@code permeate opcua} command both work on that folder.
 */
package dev.permeate.contracts.certificate;
