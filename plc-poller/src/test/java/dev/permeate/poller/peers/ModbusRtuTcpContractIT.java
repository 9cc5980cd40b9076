package dev.permeate.poller.peers;

import java.nio.file.Path;

class ModbusRtuTcpContractIT extends ModbusTcpContractIT {
    @Override
    PeerProcess startPeer(Path peerFolder) {
        return PeerProcess.pymodbus("rtu-tcp");
    }

    @Override
    String keys(int port) {
        return "protocol: modbus-rtu-tcp, " + super.keys(port);
    }

    @Override
    boolean isSerialBehindTheProxy() {
        return true;
    }

    @Override
    int dropsToSurvive() {
        return 30;
    }
}
