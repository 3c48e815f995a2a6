algorithm: leader-election
families: [line]
n: 5
faults: [{kind: beep-loss}]
fault_rates: {from: 0, to: 0.2, step: 0.1}
repeats: [1, 3]
