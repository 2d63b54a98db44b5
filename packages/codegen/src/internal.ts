export { writeBlif } from './blif.js';
export { writeGateBlif } from './clockless/blif.js';
export { writeGateVerilog } from './clockless/verilog.js';
export { writeFpgaVerilog } from './fpga/write-fpga.js';
export { writeVotedModule } from './redundancy/voted-module.js';
export { writeRtl } from './rtl/rtl.js';
export { writeTestbench } from './testbench/testbench.js';
export { writeQasm } from './toffoli/qasm.js';
export { tableConstant, writeVerilog } from './verilog/structural.js';
