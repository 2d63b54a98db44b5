import { Aig, Cover, type Logic, type Netlist, TruthTable } from '#ir';

/** A clone keeps an object's fields but not its class. */
function restored<Instance extends object>(type: { prototype: Instance }, fields: Instance): Instance {
  return Object.assign(Object.create(type.prototype), fields);
}

export function withTable<Owner extends object>(owner: Owner): Owner {
  return 'table' in owner ? { ...owner, table: restored(TruthTable, owner.table as TruthTable) } : owner;
}

export function withGraph<Owner extends { aig: Aig }>(owner: Owner): Owner {
  return { ...owner, aig: restored(Aig, owner.aig) };
}

export function restoredNetlist(netlist: Netlist): Netlist {
  return { ...netlist, cells: netlist.cells.map(withTable) };
}

export function restoredLogic(logic: Logic): Logic {
  const { on, dontCare, off } = logic.twoLevel ?? {};
  const twoLevel = on && {
    on: restored(Cover, on),
    dontCare: dontCare && restored(Cover, dontCare),
    off: off && restored(Cover, off),
  };
  return withGraph({ ...logic, twoLevel });
}
