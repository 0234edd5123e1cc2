from modebench.v1 import record_pb2 as _record_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
PHASE_IDLE: Phase
PHASE_PAUSED: Phase
PHASE_RUNNING: Phase
PHASE_UNSPECIFIED: Phase
WAIT_KIND_ALWAYS: WaitKind
WAIT_KIND_DELAY: WaitKind
WAIT_KIND_EXPECT: WaitKind
WAIT_KIND_NEVER: WaitKind
WAIT_KIND_UNSPECIFIED: WaitKind

class AddNoteRequest(_message.Message):
    __slots__ = ["bench", "request_id", "text"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    bench: str
    request_id: str
    text: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., text: _Optional[str] = ...) -> None: ...

class AddNoteResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class ArgumentDescription(_message.Message):
    __slots__ = ["default_value", "name", "type", "values"]
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    default_value: _record_pb2.Value
    name: str
    type: str
    values: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., type: _Optional[str] = ..., values: _Optional[_Iterable[str]] = ..., default_value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ...) -> None: ...

class ArmCommandRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "command", "component", "request_id"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    command: str
    component: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., component: _Optional[str] = ..., command: _Optional[str] = ...) -> None: ...

class ArmCommandResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class BenchStatus(_message.Message):
    __slots__ = ["bench", "campaign", "cycle", "cycle_ns", "failures", "holder", "last_seq", "outcome", "overruns", "phase", "problem", "run", "slips", "time_ns", "violations", "virtual_time"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CAMPAIGN_FIELD_NUMBER: _ClassVar[int]
    CYCLE_FIELD_NUMBER: _ClassVar[int]
    CYCLE_NS_FIELD_NUMBER: _ClassVar[int]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    HOLDER_FIELD_NUMBER: _ClassVar[int]
    LAST_SEQ_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    OVERRUNS_FIELD_NUMBER: _ClassVar[int]
    PHASE_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    SLIPS_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    VIOLATIONS_FIELD_NUMBER: _ClassVar[int]
    VIRTUAL_TIME_FIELD_NUMBER: _ClassVar[int]
    bench: str
    campaign: int
    cycle: int
    cycle_ns: int
    failures: int
    holder: str
    last_seq: int
    outcome: str
    overruns: int
    phase: Phase
    problem: str
    run: int
    slips: int
    time_ns: int
    violations: int
    virtual_time: bool
    def __init__(self, bench: _Optional[str] = ..., phase: _Optional[_Union[Phase, str]] = ..., run: _Optional[int] = ..., virtual_time: bool = ..., cycle: _Optional[int] = ..., time_ns: _Optional[int] = ..., cycle_ns: _Optional[int] = ..., last_seq: _Optional[int] = ..., overruns: _Optional[int] = ..., violations: _Optional[int] = ..., outcome: _Optional[str] = ..., problem: _Optional[str] = ..., failures: _Optional[int] = ..., holder: _Optional[str] = ..., campaign: _Optional[int] = ..., slips: _Optional[int] = ...) -> None: ...

class CancelCommandsRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "command_seq", "request_id"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMMAND_SEQ_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    command_seq: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., command_seq: _Optional[int] = ...) -> None: ...

class CancelCommandsResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class ClearFaultsRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "fault", "fault_seq", "request_id", "target"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    FAULT_SEQ_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    fault: str
    fault_seq: int
    request_id: str
    target: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., target: _Optional[str] = ..., fault: _Optional[str] = ..., fault_seq: _Optional[int] = ...) -> None: ...

class ClearFaultsResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class CommandDescription(_message.Message):
    __slots__ = ["arguments", "armed_for_ns", "confirm", "name", "significance", "when"]
    ARGUMENTS_FIELD_NUMBER: _ClassVar[int]
    ARMED_FOR_NS_FIELD_NUMBER: _ClassVar[int]
    CONFIRM_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SIGNIFICANCE_FIELD_NUMBER: _ClassVar[int]
    WHEN_FIELD_NUMBER: _ClassVar[int]
    arguments: _containers.RepeatedCompositeFieldContainer[ArgumentDescription]
    armed_for_ns: int
    confirm: str
    name: str
    significance: str
    when: str
    def __init__(self, name: _Optional[str] = ..., arguments: _Optional[_Iterable[_Union[ArgumentDescription, _Mapping]]] = ..., significance: _Optional[str] = ..., armed_for_ns: _Optional[int] = ..., when: _Optional[str] = ..., confirm: _Optional[str] = ...) -> None: ...

class CommandOptions(_message.Message):
    __slots__ = ["acknowledge", "delay_ns", "time_ns", "unchecked_arguments", "wrong_checksum", "wrong_length"]
    ACKNOWLEDGE_FIELD_NUMBER: _ClassVar[int]
    DELAY_NS_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    UNCHECKED_ARGUMENTS_FIELD_NUMBER: _ClassVar[int]
    WRONG_CHECKSUM_FIELD_NUMBER: _ClassVar[int]
    WRONG_LENGTH_FIELD_NUMBER: _ClassVar[int]
    acknowledge: int
    delay_ns: int
    time_ns: int
    unchecked_arguments: bool
    wrong_checksum: bool
    wrong_length: int
    def __init__(self, time_ns: _Optional[int] = ..., delay_ns: _Optional[int] = ..., acknowledge: _Optional[int] = ..., wrong_checksum: bool = ..., wrong_length: _Optional[int] = ..., unchecked_arguments: bool = ...) -> None: ...

class ComponentDescription(_message.Message):
    __slots__ = ["commands", "errors", "faults", "kind", "link", "modes", "name", "parent", "placement"]
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LINK_FIELD_NUMBER: _ClassVar[int]
    MODES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PARENT_FIELD_NUMBER: _ClassVar[int]
    PLACEMENT_FIELD_NUMBER: _ClassVar[int]
    commands: _containers.RepeatedCompositeFieldContainer[CommandDescription]
    errors: _containers.RepeatedScalarFieldContainer[str]
    faults: _containers.RepeatedScalarFieldContainer[str]
    kind: str
    link: str
    modes: _containers.RepeatedScalarFieldContainer[str]
    name: str
    parent: str
    placement: str
    def __init__(self, name: _Optional[str] = ..., kind: _Optional[str] = ..., parent: _Optional[str] = ..., modes: _Optional[_Iterable[str]] = ..., commands: _Optional[_Iterable[_Union[CommandDescription, _Mapping]]] = ..., faults: _Optional[_Iterable[str]] = ..., errors: _Optional[_Iterable[str]] = ..., placement: _Optional[str] = ..., link: _Optional[str] = ...) -> None: ...

class ComponentState(_message.Message):
    __slots__ = ["error", "goal", "halted", "health", "kind", "mode", "name", "next_target", "parent", "previous_target", "standing_by", "status"]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    GOAL_FIELD_NUMBER: _ClassVar[int]
    HALTED_FIELD_NUMBER: _ClassVar[int]
    HEALTH_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    MODE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NEXT_TARGET_FIELD_NUMBER: _ClassVar[int]
    PARENT_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_TARGET_FIELD_NUMBER: _ClassVar[int]
    STANDING_BY_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    error: str
    goal: str
    halted: bool
    health: str
    kind: str
    mode: str
    name: str
    next_target: str
    parent: str
    previous_target: str
    standing_by: bool
    status: str
    def __init__(self, name: _Optional[str] = ..., kind: _Optional[str] = ..., parent: _Optional[str] = ..., mode: _Optional[str] = ..., previous_target: _Optional[str] = ..., next_target: _Optional[str] = ..., goal: _Optional[str] = ..., status: _Optional[str] = ..., error: _Optional[str] = ..., health: _Optional[str] = ..., halted: bool = ..., standing_by: bool = ...) -> None: ...

class DescribeBenchRequest(_message.Message):
    __slots__ = ["bench"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    bench: str
    def __init__(self, bench: _Optional[str] = ...) -> None: ...

class DescribeBenchResponse(_message.Message):
    __slots__ = ["bench", "components", "cycle_ns", "description", "links", "signals"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    CYCLE_NS_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    LINKS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    bench: str
    components: _containers.RepeatedCompositeFieldContainer[ComponentDescription]
    cycle_ns: int
    description: str
    links: _containers.RepeatedCompositeFieldContainer[LinkDescription]
    signals: _containers.RepeatedCompositeFieldContainer[SignalDescription]
    def __init__(self, bench: _Optional[str] = ..., description: _Optional[str] = ..., cycle_ns: _Optional[int] = ..., components: _Optional[_Iterable[_Union[ComponentDescription, _Mapping]]] = ..., signals: _Optional[_Iterable[_Union[SignalDescription, _Mapping]]] = ..., links: _Optional[_Iterable[_Union[LinkDescription, _Mapping]]] = ...) -> None: ...

class DisarmCommandRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "command", "component", "request_id"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    command: str
    component: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., component: _Optional[str] = ..., command: _Optional[str] = ...) -> None: ...

class DisarmCommandResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class FaultState(_message.Message):
    __slots__ = ["active", "end_time_ns", "fault", "seq", "start_time_ns", "target"]
    ACTIVE_FIELD_NUMBER: _ClassVar[int]
    END_TIME_NS_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    SEQ_FIELD_NUMBER: _ClassVar[int]
    START_TIME_NS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    active: bool
    end_time_ns: int
    fault: str
    seq: int
    start_time_ns: int
    target: str
    def __init__(self, seq: _Optional[int] = ..., target: _Optional[str] = ..., fault: _Optional[str] = ..., active: bool = ..., start_time_ns: _Optional[int] = ..., end_time_ns: _Optional[int] = ...) -> None: ...

class FrameFilter(_message.Message):
    __slots__ = ["apid", "count", "direction", "match", "probability"]
    APID_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    MATCH_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    apid: int
    count: int
    direction: str
    match: str
    probability: float
    def __init__(self, direction: _Optional[str] = ..., apid: _Optional[int] = ..., match: _Optional[str] = ..., probability: _Optional[float] = ..., count: _Optional[int] = ...) -> None: ...

class GetStateRequest(_message.Message):
    __slots__ = ["bench", "signals"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    bench: str
    signals: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, bench: _Optional[str] = ..., signals: _Optional[_Iterable[str]] = ...) -> None: ...

class GetStateResponse(_message.Message):
    __slots__ = ["components", "faults", "links", "signals", "status"]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    LINKS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    components: _containers.RepeatedCompositeFieldContainer[ComponentState]
    faults: _containers.RepeatedCompositeFieldContainer[FaultState]
    links: _containers.RepeatedCompositeFieldContainer[LinkState]
    signals: _containers.RepeatedCompositeFieldContainer[SignalState]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ..., components: _Optional[_Iterable[_Union[ComponentState, _Mapping]]] = ..., signals: _Optional[_Iterable[_Union[SignalState, _Mapping]]] = ..., faults: _Optional[_Iterable[_Union[FaultState, _Mapping]]] = ..., links: _Optional[_Iterable[_Union[LinkState, _Mapping]]] = ...) -> None: ...

class InjectFaultRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "delay_ns", "duration_ns", "fault", "frames", "period_ns", "request_id", "start_time_ns", "target", "value"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    DELAY_NS_FIELD_NUMBER: _ClassVar[int]
    DURATION_NS_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    PERIOD_NS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    START_TIME_NS_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    delay_ns: int
    duration_ns: int
    fault: str
    frames: FrameFilter
    period_ns: int
    request_id: str
    start_time_ns: int
    target: str
    value: _record_pb2.Value
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., target: _Optional[str] = ..., fault: _Optional[str] = ..., value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ..., start_time_ns: _Optional[int] = ..., delay_ns: _Optional[int] = ..., duration_ns: _Optional[int] = ..., period_ns: _Optional[int] = ..., frames: _Optional[_Union[FrameFilter, _Mapping]] = ...) -> None: ...

class InjectFaultResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class Lease(_message.Message):
    __slots__ = ["duration_ns", "holder", "token"]
    DURATION_NS_FIELD_NUMBER: _ClassVar[int]
    HOLDER_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    duration_ns: int
    holder: str
    token: str
    def __init__(self, token: _Optional[str] = ..., holder: _Optional[str] = ..., duration_ns: _Optional[int] = ...) -> None: ...

class LinkDescription(_message.Message):
    __slots__ = ["faults", "framing", "kind", "name", "place"]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    FRAMING_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PLACE_FIELD_NUMBER: _ClassVar[int]
    faults: _containers.RepeatedScalarFieldContainer[str]
    framing: str
    kind: str
    name: str
    place: str
    def __init__(self, name: _Optional[str] = ..., kind: _Optional[str] = ..., framing: _Optional[str] = ..., place: _Optional[str] = ..., faults: _Optional[_Iterable[str]] = ...) -> None: ...

class LinkState(_message.Message):
    __slots__ = ["breaks", "name", "packets_in", "packets_lost", "packets_out", "packets_rejected", "packets_unsent", "problem", "up"]
    BREAKS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PACKETS_IN_FIELD_NUMBER: _ClassVar[int]
    PACKETS_LOST_FIELD_NUMBER: _ClassVar[int]
    PACKETS_OUT_FIELD_NUMBER: _ClassVar[int]
    PACKETS_REJECTED_FIELD_NUMBER: _ClassVar[int]
    PACKETS_UNSENT_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    UP_FIELD_NUMBER: _ClassVar[int]
    breaks: int
    name: str
    packets_in: int
    packets_lost: int
    packets_out: int
    packets_rejected: int
    packets_unsent: int
    problem: str
    up: bool
    def __init__(self, name: _Optional[str] = ..., up: bool = ..., problem: _Optional[str] = ..., packets_in: _Optional[int] = ..., packets_out: _Optional[int] = ..., packets_rejected: _Optional[int] = ..., packets_lost: _Optional[int] = ..., packets_unsent: _Optional[int] = ..., breaks: _Optional[int] = ...) -> None: ...

class ListBenchesRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListBenchesResponse(_message.Message):
    __slots__ = ["benches", "next_page_token"]
    BENCHES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    benches: _containers.RepeatedCompositeFieldContainer[BenchStatus]
    next_page_token: str
    def __init__(self, benches: _Optional[_Iterable[_Union[BenchStatus, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class PauseRunRequest(_message.Message):
    __slots__ = ["bench", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class PauseRunResponse(_message.Message):
    __slots__ = ["status"]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ...) -> None: ...

class Receipt(_message.Message):
    __slots__ = ["cycle", "outcome", "reply", "run", "seq"]
    CYCLE_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REPLY_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    SEQ_FIELD_NUMBER: _ClassVar[int]
    cycle: int
    outcome: str
    reply: str
    run: int
    seq: int
    def __init__(self, run: _Optional[int] = ..., seq: _Optional[int] = ..., cycle: _Optional[int] = ..., outcome: _Optional[str] = ..., reply: _Optional[str] = ...) -> None: ...

class RecordVerdictRequest(_message.Message):
    __slots__ = ["bench", "detail", "name", "outcome", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    detail: str
    name: str
    outcome: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., name: _Optional[str] = ..., outcome: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class RecordVerdictResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class ReleaseLeaseRequest(_message.Message):
    __slots__ = ["bench", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class ReleaseLeaseResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class RenewLeaseRequest(_message.Message):
    __slots__ = ["bench"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    bench: str
    def __init__(self, bench: _Optional[str] = ...) -> None: ...

class RenewLeaseResponse(_message.Message):
    __slots__ = ["lease"]
    LEASE_FIELD_NUMBER: _ClassVar[int]
    lease: Lease
    def __init__(self, lease: _Optional[_Union[Lease, _Mapping]] = ...) -> None: ...

class RequestModeRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "component", "mode", "request_id"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    MODE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    component: str
    mode: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., component: _Optional[str] = ..., mode: _Optional[str] = ...) -> None: ...

class RequestModeResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class ResetRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "component", "request_id"]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    component: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., component: _Optional[str] = ...) -> None: ...

class ResetResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class ResumeRunRequest(_message.Message):
    __slots__ = ["bench", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class ResumeRunResponse(_message.Message):
    __slots__ = ["status"]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ...) -> None: ...

class SendCommandRequest(_message.Message):
    __slots__ = ["arguments", "await_outcome", "bench", "command", "component", "options", "request_id"]
    class ArgumentsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _record_pb2.Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ...) -> None: ...
    ARGUMENTS_FIELD_NUMBER: _ClassVar[int]
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    arguments: _containers.MessageMap[str, _record_pb2.Value]
    await_outcome: bool
    bench: str
    command: str
    component: str
    options: CommandOptions
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., component: _Optional[str] = ..., command: _Optional[str] = ..., arguments: _Optional[_Mapping[str, _record_pb2.Value]] = ..., options: _Optional[_Union[CommandOptions, _Mapping]] = ...) -> None: ...

class SendCommandResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class SendCommandsRequest(_message.Message):
    __slots__ = ["bench", "commands", "request_id"]
    class Command(_message.Message):
        __slots__ = ["arguments", "command", "component", "options"]
        class ArgumentsEntry(_message.Message):
            __slots__ = ["key", "value"]
            KEY_FIELD_NUMBER: _ClassVar[int]
            VALUE_FIELD_NUMBER: _ClassVar[int]
            key: str
            value: _record_pb2.Value
            def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ...) -> None: ...
        ARGUMENTS_FIELD_NUMBER: _ClassVar[int]
        COMMAND_FIELD_NUMBER: _ClassVar[int]
        COMPONENT_FIELD_NUMBER: _ClassVar[int]
        OPTIONS_FIELD_NUMBER: _ClassVar[int]
        arguments: _containers.MessageMap[str, _record_pb2.Value]
        command: str
        component: str
        options: CommandOptions
        def __init__(self, component: _Optional[str] = ..., command: _Optional[str] = ..., arguments: _Optional[_Mapping[str, _record_pb2.Value]] = ..., options: _Optional[_Union[CommandOptions, _Mapping]] = ...) -> None: ...
    BENCH_FIELD_NUMBER: _ClassVar[int]
    COMMANDS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    commands: _containers.RepeatedCompositeFieldContainer[SendCommandsRequest.Command]
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., commands: _Optional[_Iterable[_Union[SendCommandsRequest.Command, _Mapping]]] = ...) -> None: ...

class SendCommandsResponse(_message.Message):
    __slots__ = ["receipts"]
    RECEIPTS_FIELD_NUMBER: _ClassVar[int]
    receipts: _containers.RepeatedCompositeFieldContainer[Receipt]
    def __init__(self, receipts: _Optional[_Iterable[_Union[Receipt, _Mapping]]] = ...) -> None: ...

class SetInputsRequest(_message.Message):
    __slots__ = ["await_outcome", "bench", "request_id", "values"]
    class ValuesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: _record_pb2.Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ...) -> None: ...
    AWAIT_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    await_outcome: bool
    bench: str
    request_id: str
    values: _containers.MessageMap[str, _record_pb2.Value]
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., await_outcome: bool = ..., values: _Optional[_Mapping[str, _record_pb2.Value]] = ...) -> None: ...

class SetInputsResponse(_message.Message):
    __slots__ = ["receipt"]
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: Receipt
    def __init__(self, receipt: _Optional[_Union[Receipt, _Mapping]] = ...) -> None: ...

class SignalDescription(_message.Message):
    __slots__ = ["faults", "input", "name", "type", "unit", "values"]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    faults: _containers.RepeatedScalarFieldContainer[str]
    input: bool
    name: str
    type: str
    unit: str
    values: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., type: _Optional[str] = ..., values: _Optional[_Iterable[str]] = ..., unit: _Optional[str] = ..., input: bool = ..., faults: _Optional[_Iterable[str]] = ...) -> None: ...

class SignalState(_message.Message):
    __slots__ = ["name", "unit", "value"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    name: str
    unit: str
    value: _record_pb2.Value
    def __init__(self, name: _Optional[str] = ..., value: _Optional[_Union[_record_pb2.Value, _Mapping]] = ..., unit: _Optional[str] = ...) -> None: ...

class StartRunRequest(_message.Message):
    __slots__ = ["bench", "cycles", "paused", "request_id", "seed", "virtual_time"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CYCLES_FIELD_NUMBER: _ClassVar[int]
    PAUSED_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    VIRTUAL_TIME_FIELD_NUMBER: _ClassVar[int]
    bench: str
    cycles: int
    paused: bool
    request_id: str
    seed: int
    virtual_time: bool
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., virtual_time: bool = ..., paused: bool = ..., seed: _Optional[int] = ..., cycles: _Optional[int] = ...) -> None: ...

class StartRunResponse(_message.Message):
    __slots__ = ["status"]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ...) -> None: ...

class StepRunRequest(_message.Message):
    __slots__ = ["bench", "cycles", "duration_ns", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CYCLES_FIELD_NUMBER: _ClassVar[int]
    DURATION_NS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    cycles: int
    duration_ns: int
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., cycles: _Optional[int] = ..., duration_ns: _Optional[int] = ...) -> None: ...

class StepRunResponse(_message.Message):
    __slots__ = ["status"]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ...) -> None: ...

class StopRunRequest(_message.Message):
    __slots__ = ["bench", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class StopRunResponse(_message.Message):
    __slots__ = ["status"]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    status: BenchStatus
    def __init__(self, status: _Optional[_Union[BenchStatus, _Mapping]] = ...) -> None: ...

class StreamRecordsRequest(_message.Message):
    __slots__ = ["after_seq", "bench", "filter", "run"]
    AFTER_SEQ_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    FILTER_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    after_seq: int
    bench: str
    filter: _record_pb2.RecordFilter
    run: int
    def __init__(self, bench: _Optional[str] = ..., run: _Optional[int] = ..., after_seq: _Optional[int] = ..., filter: _Optional[_Union[_record_pb2.RecordFilter, _Mapping]] = ...) -> None: ...

class StreamRecordsResponse(_message.Message):
    __slots__ = ["records"]
    RECORDS_FIELD_NUMBER: _ClassVar[int]
    records: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    def __init__(self, records: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ...) -> None: ...

class TakeLeaseRequest(_message.Message):
    __slots__ = ["bench", "duration_ns", "force", "request_id"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    DURATION_NS_FIELD_NUMBER: _ClassVar[int]
    FORCE_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    bench: str
    duration_ns: int
    force: bool
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., duration_ns: _Optional[int] = ..., force: bool = ...) -> None: ...

class TakeLeaseResponse(_message.Message):
    __slots__ = ["lease"]
    LEASE_FIELD_NUMBER: _ClassVar[int]
    lease: Lease
    def __init__(self, lease: _Optional[_Union[Lease, _Mapping]] = ...) -> None: ...

class VerifyCommandRequest(_message.Message):
    __slots__ = ["bench", "code", "command_seq", "name", "observe_only", "outcome", "request_id", "stage", "stages"]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CODE_FIELD_NUMBER: _ClassVar[int]
    COMMAND_SEQ_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OBSERVE_ONLY_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    bench: str
    code: str
    command_seq: int
    name: str
    observe_only: bool
    outcome: str
    request_id: str
    stage: str
    stages: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., command_seq: _Optional[int] = ..., outcome: _Optional[str] = ..., stage: _Optional[str] = ..., code: _Optional[str] = ..., stages: _Optional[_Iterable[str]] = ..., observe_only: bool = ..., name: _Optional[str] = ...) -> None: ...

class VerifyCommandResponse(_message.Message):
    __slots__ = ["detail", "met", "outcome", "reason", "run", "stages", "verdict_seq"]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    MET_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    VERDICT_SEQ_FIELD_NUMBER: _ClassVar[int]
    detail: str
    met: bool
    outcome: str
    reason: str
    run: int
    stages: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    verdict_seq: int
    def __init__(self, met: bool = ..., detail: _Optional[str] = ..., outcome: _Optional[str] = ..., reason: _Optional[str] = ..., stages: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ..., run: _Optional[int] = ..., verdict_seq: _Optional[int] = ...) -> None: ...

class WaitRequest(_message.Message):
    __slots__ = ["after_seq", "allow_stale", "bench", "conditions", "duration_ns", "from_now", "kind", "name", "observe_only", "request_id"]
    AFTER_SEQ_FIELD_NUMBER: _ClassVar[int]
    ALLOW_STALE_FIELD_NUMBER: _ClassVar[int]
    BENCH_FIELD_NUMBER: _ClassVar[int]
    CONDITIONS_FIELD_NUMBER: _ClassVar[int]
    DURATION_NS_FIELD_NUMBER: _ClassVar[int]
    FROM_NOW_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OBSERVE_ONLY_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    after_seq: int
    allow_stale: bool
    bench: str
    conditions: _containers.RepeatedScalarFieldContainer[str]
    duration_ns: int
    from_now: bool
    kind: WaitKind
    name: str
    observe_only: bool
    request_id: str
    def __init__(self, bench: _Optional[str] = ..., request_id: _Optional[str] = ..., kind: _Optional[_Union[WaitKind, str]] = ..., conditions: _Optional[_Iterable[str]] = ..., duration_ns: _Optional[int] = ..., after_seq: _Optional[int] = ..., from_now: bool = ..., allow_stale: bool = ..., observe_only: bool = ..., name: _Optional[str] = ...) -> None: ...

class WaitResponse(_message.Message):
    __slots__ = ["causes", "cycle", "detail", "met", "run", "time_ns", "values", "verdict_seq"]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    CYCLE_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    MET_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    VERDICT_SEQ_FIELD_NUMBER: _ClassVar[int]
    causes: _containers.RepeatedCompositeFieldContainer[_record_pb2.Record]
    cycle: int
    detail: str
    met: bool
    run: int
    time_ns: int
    values: _containers.RepeatedCompositeFieldContainer[SignalState]
    verdict_seq: int
    def __init__(self, met: bool = ..., cycle: _Optional[int] = ..., time_ns: _Optional[int] = ..., detail: _Optional[str] = ..., values: _Optional[_Iterable[_Union[SignalState, _Mapping]]] = ..., run: _Optional[int] = ..., verdict_seq: _Optional[int] = ..., causes: _Optional[_Iterable[_Union[_record_pb2.Record, _Mapping]]] = ...) -> None: ...

class Phase(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class WaitKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
