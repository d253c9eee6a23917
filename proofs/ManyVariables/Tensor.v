(** From one variable to many: the error of the tensor product on one patch. *)

From Coq Require Import Reals List Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements Sums Calculus Lagrange Operators Partials.
Import ListNotations.
Open Scope R_scope.

(** The multi-index [s] with one derivative along each of the axes [K]. *)
Definition once_along (K : list nat) (s : index) : index := fold_right (fun j s => update s j 1%nat) s K.

Lemma once_along_update K s j : once_along K (update s j 1%nat) = update (once_along K s) j 1%nat.
Proof.
  induction K as [| k K IH]; simpl; [reflexivity |]. rewrite IH.
  destruct (Nat.eq_dec j k) as [-> |]; [reflexivity | now apply update_commute].
Qed.

Section Patch.
  Variables (d N : nat) (corner : point) (step : R).
  Hypothesis step_positive : 0 < step.
  Local Notation side := (INR N * step).
  Local Notation inside := (in_cube d corner side).
  Local Notation partial_on := (partial_on d corner side).
  Local Notation along := (along N corner step).
  Local Notation P := (P N corner step).
  Local Notation E := (E N corner step).

  Lemma node_inside x j i : inside x -> (i < S N)%nat -> inside (update x j (nodes (corner j) step i)).
  Proof. intros Hx Hi. apply in_cube_update, nodes_inside; auto. lia. Qed.

  (** * Interpolation commutes with derivatives along the other axes *)

  (** The basis along [j] is constant along [k], so this is the derivative of a linear combination. *)
  Lemma along_partial j k g g' : j <> k -> partial_on k g g' -> partial_on k (along j g) (along j g').
  Proof.
    intros Hjk H x Hx.
    assert (Hline : forall f, (fun t => along j f (update x k t)) = fun t => sum (S N) (fun i =>
      basis N (nodes (corner j) step) i (x j) * f (update (update x j (nodes (corner j) step i)) k t))).
    { intros f. extensionality t. apply sum_ext. intros i _. now rewrite update_other, update_commute by auto. }
    rewrite !Hline. apply derivative_on_sum. intros i Hi. now apply derivative_on_scale, H, node_inside.
  Qed.

  Lemma P_partial K k g g' : ~ In k K -> partial_on k g g' -> partial_on k (P K g) (P K g').
  Proof. induction K as [| j K IH]; simpl; intros Hk H; [assumption | apply along_partial; tauto]. Qed.

  Lemma E_partial K k g g' : ~ In k K -> partial_on k g g' -> partial_on k (E K g) (E K g').
  Proof.
    induction K as [| j K IH]; simpl; intros Hk H; [assumption |].
    apply partial_on_minus; [apply along_partial |]; tauto.
  Qed.

  (** * The error along one axis *)

  Lemma axis_error q C M j (h : nat -> point -> R) x :
    error_constant N q C -> (j < d)%nat -> inside x ->
    smooth (corner j) (corner j + side) q M (fun k t => h k (update x j t)) ->
    Rabs (along j (h O) x - h O x) <= C * step ^ q * M.
  Proof.
    intros HC Hj Hx Hsmooth. specialize (HC _ _ _ _ step_positive Hsmooth (x j) (Hx j Hj)).
    cbv beta in HC. now rewrite update_self in HC.
  Qed.

  Lemma along_bound Lambda B j f x :
    lebesgue_constant N Lambda -> (j < d)%nat -> (forall y, inside y -> Rabs (f y) <= B) -> inside x ->
    Rabs (along j f x) <= Lambda * B.
  Proof. intros HLambda Hj HB Hx. apply interpolate_bound; auto. intros t Ht. now apply HB, in_cube_update. Qed.

  (** * Iterated errors *)

  Section Iterated.
    Variables (l : nat) (g : index -> point -> R).
    Hypothesis has_partials : partials d corner side l g.

    (** [E K] commutes with the derivatives along a new axis [j], so the univariate bound applies to [E K (g s)]. *)
    Lemma iterated_step q C B j K s :
      error_constant N q C -> (j < d)%nat -> ~ In j K -> (order d s + q <= l)%nat ->
      (forall x, inside x -> Rabs (E K (g (raise s j q)) x) <= B) ->
      forall x, inside x -> Rabs (E (j :: K) (g s) x) <= C * step ^ q * B.
    Proof.
      intros HC Hj HK Hs HB x Hx. rewrite <- (raise_zero s j).
      apply (axis_error q C B j (fun k => E K (g (raise s j k)))); auto. split.
      - intros k Hk. apply E_partial; auto. apply partials_raise with l; auto; lia.
      - intros t Ht. now apply HB, in_cube_update.
    Qed.

    Lemma iterated_first_order C M K : error_constant N 1 C -> NoDup K ->
      forall s, (forall j, In j K -> (j < d)%nat /\ s j = O) -> (order d s + length K <= l)%nat ->
      (forall x, inside x -> Rabs (g (once_along K s) x) <= M) ->
      forall x, inside x -> Rabs (E K (g s) x) <= (C * step) ^ length K * M.
    Proof.
      intros HC. induction 1 as [| j K Hnew _ IH]; intros s Haxes Hs HM; simpl length in *.
      - now rewrite pow_O, Rmult_1_l.
      - destruct (Haxes j (in_eq j K)) as [Hj Hzero].
        replace (_ * M) with (C * step ^ 1 * ((C * step) ^ length K * M)) by (simpl; ring).
        apply iterated_step; auto; [lia |]. apply IH.
        + intros k Hk. unfold raise. rewrite update_other by congruence. now apply Haxes, in_cons.
        + rewrite order_raise; lia.
        + unfold raise. now rewrite Hzero, once_along_update.
    Qed.
  End Iterated.

  (** * The whole error *)

  (** Each axis multiplies the error so far by at most [Lambda], and adds at most [B]. *)
  Lemma error_accumulates Lambda B g K :
    lebesgue_constant N Lambda -> (forall j, In j K -> (j < d)%nat) ->
    (forall j x, (j < d)%nat -> inside x -> Rabs (E [j] g x) <= B) ->
    forall x, inside x -> Rabs (P K g x - g x) <= sum (length K) (fun k => Lambda ^ k) * B.
  Proof.
    intros HLambda Haxes HB. induction K as [| j K IH]; intros x Hx.
    - simpl. rewrite Rminus_eq_0, Rabs_R0. lra.
    - assert (Hj : (j < d)%nat) by apply Haxes, in_eq.
      pose proof (along_bound _ _ j _ x HLambda Hj (IH (fun k Hk => Haxes k (in_cons j k K Hk))) Hx).
      specialize (HB j x Hj Hx). rewrite error_cons. eapply Rle_trans; [apply Rabs_triang |].
      cbn [length]. rewrite sum_first. cbn [pow]. rewrite sum_scale.
      change (pow Lambda) with (fun k => Lambda ^ k). lra.
  Qed.
End Patch.

Theorem interchange_holds : interchange.
Proof. intros d N corner step K k g g' Hstep _. now apply P_partial. Qed.

Theorem sharp_tensor_bound_holds : sharp_tensor_bound.
Proof.
  intros d N l C Lambda HN Hl HC HLambda corner step Lh g Hstep Hg x Hx.
  replace (_ * Lh) with (sum (length (seq 0 d)) (fun k => Lambda ^ k) * (C * step ^ l * Lh))
    by (rewrite seq_length; ring).
  apply (error_accumulates d); auto; [intros j Hj%in_seq; lia |].
  intros j y Hj Hy. rewrite <- (raise_zero none j).
  apply (axis_error d N corner step Hstep l C Lh j (fun k => g (raise none j k))); auto.
  apply holder_smooth with d l; auto; [| lia | now rewrite order_none].
  apply Rmult_lt_0_compat; [apply lt_0_INR |]; assumption.
Qed.
