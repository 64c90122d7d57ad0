import { Component, type ReactNode } from 'react'
import { messageOf } from '../../../model/refusal'
import { Notice } from '../../ui/Notice'

interface Props {
  label: string
  /** Another value gets another try. */
  value: unknown
  children: ReactNode
}

interface State {
  value?: unknown
  failure?: string
}

/** Keeps an output that cannot be drawn, or whose code did not load, from taking the others with it. */
export class Contained extends Component<Props, State> {
  override state: State = {}

  static getDerivedStateFromProps({ value }: Props, state: State): State | null {
    return value === state.value ? null : { value, failure: undefined }
  }

  static getDerivedStateFromError(error: unknown): State {
    return { failure: messageOf(error) }
  }

  override render(): ReactNode {
    const { failure } = this.state
    if (failure === undefined) return this.props.children
    return <Notice tone="bad">{`${this.props.label} cannot be shown. ${failure}`}</Notice>
  }
}
