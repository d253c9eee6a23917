(** The bounds in many variables with the paper's constants, from the closed forms in one variable. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements Sums Univariate Partials Tensor Grid.
Open Scope R_scope.

(** The univariate bound applies once for each axis: with order [q] to the first, and with order 1 to the others. *)
Theorem iterated_bound_holds : iterated_bound.
Proof.
  intros d N l corner step first others M g inside q s HN Hl Hstep [Hnew Hothers]%NoDup_cons_iff Haxes Hg HM.
  assert (Hfirst : (first < d)%nat) by apply Haxes, in_eq.
  replace (_ * M) with (alpha N q * step ^ q * ((alpha N 1 * step) ^ length others * M)).
  2: { replace l with (q + length others)%nat at 1 by lia. rewrite pow_add, Rpow_mult_distr. ring. }
  apply iterated_step with l; auto; [apply univariate_bound_holds; lia | rewrite order_none; lia |].
  apply iterated_first_order with l; auto.
  - apply univariate_bound_holds; lia.
  - intros j Hj. split; [now apply Haxes, in_cons | apply update_other; congruence].
  - rewrite order_raise, order_none; lia.
  - unfold raise. now rewrite Nat.add_0_r.
Qed.

Lemma tensor_constant_le d N l C C' : tensor_constant d N l C -> C <= C' -> tensor_constant d N l C'.
Proof.
  intros HC Hle corner step Lh g Hstep Hg x Hx. eapply Rle_trans; [now apply (HC corner step Lh) |].
  apply Rmult_le_compat_r; [apply Hg |]. apply Rmult_le_compat_r; [apply pow_le; lra | assumption].
Qed.

Lemma geometric_sum a d : a * sum d (fun k => (a + 1) ^ k) = (a + 1) ^ d - 1.
Proof. induction d; simpl; lra. Qed.

(** With [a = 2 ^ N / N], the sharp constant is at most [a (1 + ... + (a + 1) ^ (d - 1)) = (a + 1) ^ d - 1]. *)
Theorem tensor_bound_holds : tensor_bound.
Proof.
  intros d N l HN Hl. eapply tensor_constant_le.
  - apply sharp_tensor_bound_holds; [| | apply univariate_bound_holds | apply lebesgue_bound_holds]; lia.
  - set (a := 2 ^ N / INR N). pose proof (Rinv_0_lt_compat _ (lt_0_INR N HN)).
    assert (0 < a) by (apply Rmult_lt_0_compat; [apply pow_lt |]; lra).
    assert (alpha N l <= a) by (apply Rmult_le_compat_r; [lra | apply Rle_pow; [lra | lia]]).
    assert (0 <= sum d (fun k => (a + 1) ^ k)) by (apply sum_nonneg; intros; apply pow_le; lra).
    pose proof (geometric_sum a d). nra.
Qed.

Theorem gradient_error_holds : gradient_error.
Proof.
  intros d l m Lh delta g Hg Hm Hfine. pose proof (proj1 Hg) as Hl. rewrite Rmult_comm in Hfine.
  apply piecewise_bound_holds with (3 := Hg) (4 := Hfine); [| apply tensor_bound_holds]; lia.
Qed.
