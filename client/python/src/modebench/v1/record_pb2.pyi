from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
RECORD_KIND_COMMAND: RecordKind
RECORD_KIND_ERROR: RecordKind
RECORD_KIND_FAULT: RecordKind
RECORD_KIND_OUTCOME: RecordKind
RECORD_KIND_PACKET: RecordKind
RECORD_KIND_SAMPLES: RecordKind
RECORD_KIND_STAGE: RecordKind
RECORD_KIND_TRANSITION: RecordKind
RECORD_KIND_UNSPECIFIED: RecordKind
RECORD_KIND_VERDICT: RecordKind

class Command(_message.Message):
    __slots__ = ["action", "arguments_json", "command", "component", "options_json", "outcome", "request_id", "who"]
    ACTION_FIELD_NUMBER: _ClassVar[int]
    ARGUMENTS_JSON_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_JSON_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    WHO_FIELD_NUMBER: _ClassVar[int]
    action: str
    arguments_json: str
    command: str
    component: str
    options_json: str
    outcome: str
    request_id: str
    who: str
    def __init__(self, who: _Optional[str] = ..., action: _Optional[str] = ..., component: _Optional[str] = ..., command: _Optional[str] = ..., arguments_json: _Optional[str] = ..., outcome: _Optional[str] = ..., request_id: _Optional[str] = ..., options_json: _Optional[str] = ...) -> None: ...

class Error(_message.Message):
    __slots__ = ["component", "detail", "error"]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    component: str
    detail: str
    error: str
    def __init__(self, component: _Optional[str] = ..., error: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class Fault(_message.Message):
    __slots__ = ["fault", "parameters_json", "request_id", "target", "who"]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    PARAMETERS_JSON_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    WHO_FIELD_NUMBER: _ClassVar[int]
    fault: str
    parameters_json: str
    request_id: str
    target: str
    who: str
    def __init__(self, who: _Optional[str] = ..., target: _Optional[str] = ..., fault: _Optional[str] = ..., parameters_json: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class Outcome(_message.Message):
    __slots__ = ["component", "name", "outcome", "reason"]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    component: str
    name: str
    outcome: str
    reason: str
    def __init__(self, component: _Optional[str] = ..., name: _Optional[str] = ..., outcome: _Optional[str] = ..., reason: _Optional[str] = ...) -> None: ...

class Packet(_message.Message):
    __slots__ = ["data", "direction", "link", "protocol"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    LINK_FIELD_NUMBER: _ClassVar[int]
    PROTOCOL_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    direction: str
    link: str
    protocol: str
    def __init__(self, link: _Optional[str] = ..., direction: _Optional[str] = ..., data: _Optional[bytes] = ..., protocol: _Optional[str] = ...) -> None: ...

class Record(_message.Message):
    __slots__ = ["cause_seq", "command", "cycle", "error", "fault", "outcome", "packet", "run", "samples", "seq", "stage", "summary", "time_ns", "transition", "verdict"]
    CAUSE_SEQ_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    CYCLE_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    FAULT_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    PACKET_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SEQ_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    TRANSITION_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    cause_seq: int
    command: Command
    cycle: int
    error: Error
    fault: Fault
    outcome: Outcome
    packet: Packet
    run: int
    samples: Samples
    seq: int
    stage: Stage
    summary: str
    time_ns: int
    transition: Transition
    verdict: Verdict
    def __init__(self, run: _Optional[int] = ..., seq: _Optional[int] = ..., cycle: _Optional[int] = ..., time_ns: _Optional[int] = ..., cause_seq: _Optional[int] = ..., summary: _Optional[str] = ..., transition: _Optional[_Union[Transition, _Mapping]] = ..., error: _Optional[_Union[Error, _Mapping]] = ..., command: _Optional[_Union[Command, _Mapping]] = ..., fault: _Optional[_Union[Fault, _Mapping]] = ..., verdict: _Optional[_Union[Verdict, _Mapping]] = ..., outcome: _Optional[_Union[Outcome, _Mapping]] = ..., packet: _Optional[_Union[Packet, _Mapping]] = ..., samples: _Optional[_Union[Samples, _Mapping]] = ..., stage: _Optional[_Union[Stage, _Mapping]] = ...) -> None: ...

class RecordFilter(_message.Message):
    __slots__ = ["components", "end_time_ns", "kinds", "signals", "start_time_ns"]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    END_TIME_NS_FIELD_NUMBER: _ClassVar[int]
    KINDS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    START_TIME_NS_FIELD_NUMBER: _ClassVar[int]
    components: _containers.RepeatedScalarFieldContainer[str]
    end_time_ns: int
    kinds: _containers.RepeatedScalarFieldContainer[RecordKind]
    signals: _containers.RepeatedScalarFieldContainer[str]
    start_time_ns: int
    def __init__(self, kinds: _Optional[_Iterable[_Union[RecordKind, str]]] = ..., components: _Optional[_Iterable[str]] = ..., signals: _Optional[_Iterable[str]] = ..., start_time_ns: _Optional[int] = ..., end_time_ns: _Optional[int] = ...) -> None: ...

class Sample(_message.Message):
    __slots__ = ["packet_seq", "signal", "value"]
    PACKET_SEQ_FIELD_NUMBER: _ClassVar[int]
    SIGNAL_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    packet_seq: int
    signal: str
    value: Value
    def __init__(self, signal: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ..., packet_seq: _Optional[int] = ...) -> None: ...

class Samples(_message.Message):
    __slots__ = ["samples"]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    samples: _containers.RepeatedCompositeFieldContainer[Sample]
    def __init__(self, samples: _Optional[_Iterable[_Union[Sample, _Mapping]]] = ...) -> None: ...

class Stage(_message.Message):
    __slots__ = ["code", "code_name", "command", "component", "details", "packet_seq", "remark", "result", "stage", "step"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    CODE_NAME_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    PACKET_SEQ_FIELD_NUMBER: _ClassVar[int]
    REMARK_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    code: int
    code_name: str
    command: str
    component: str
    details: bytes
    packet_seq: int
    remark: str
    result: str
    stage: str
    step: int
    def __init__(self, component: _Optional[str] = ..., command: _Optional[str] = ..., stage: _Optional[str] = ..., result: _Optional[str] = ..., step: _Optional[int] = ..., code: _Optional[int] = ..., code_name: _Optional[str] = ..., details: _Optional[bytes] = ..., remark: _Optional[str] = ..., packet_seq: _Optional[int] = ...) -> None: ...

class Transition(_message.Message):
    __slots__ = ["component", "last_mode", "next_target", "previous_target", "status"]
    COMPONENT_FIELD_NUMBER: _ClassVar[int]
    LAST_MODE_FIELD_NUMBER: _ClassVar[int]
    NEXT_TARGET_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_TARGET_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    component: str
    last_mode: str
    next_target: str
    previous_target: str
    status: str
    def __init__(self, component: _Optional[str] = ..., last_mode: _Optional[str] = ..., previous_target: _Optional[str] = ..., next_target: _Optional[str] = ..., status: _Optional[str] = ...) -> None: ...

class Value(_message.Message):
    __slots__ = ["bool_value", "int_value", "real_value", "text_value", "uint_value"]
    BOOL_VALUE_FIELD_NUMBER: _ClassVar[int]
    INT_VALUE_FIELD_NUMBER: _ClassVar[int]
    REAL_VALUE_FIELD_NUMBER: _ClassVar[int]
    TEXT_VALUE_FIELD_NUMBER: _ClassVar[int]
    UINT_VALUE_FIELD_NUMBER: _ClassVar[int]
    bool_value: bool
    int_value: int
    real_value: float
    text_value: str
    uint_value: int
    def __init__(self, bool_value: bool = ..., int_value: _Optional[int] = ..., uint_value: _Optional[int] = ..., real_value: _Optional[float] = ..., text_value: _Optional[str] = ...) -> None: ...

class Verdict(_message.Message):
    __slots__ = ["detail", "name", "outcome", "who"]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    WHO_FIELD_NUMBER: _ClassVar[int]
    detail: str
    name: str
    outcome: str
    who: str
    def __init__(self, who: _Optional[str] = ..., name: _Optional[str] = ..., outcome: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class RecordKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
