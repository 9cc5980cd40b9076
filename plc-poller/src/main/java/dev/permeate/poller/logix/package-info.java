/** The driver for Allen-Bradley Logix controllers, by unconnected CIP messages over EtherNet/IP. */
package dev.permeate.poller.logix;
