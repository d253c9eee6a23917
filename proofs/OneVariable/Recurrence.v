(** How the error and Lebesgue constants start, and how they grow when an equispaced node is added. *)

From Coq Require Import Reals Lia Lra Classical_Prop.
From PPIGD Require Import Statements Sums Calculus Lagrange Divided.
Open Scope R_scope.

Lemma smooth_restrict a b c d q M h : smooth a b q M h -> a <= c -> d <= b -> smooth c d q M h.
Proof.
  intros [Hchain HM] Hc Hd. split; [eauto using derivative_on_restrict |]. intros x Hx. apply HM. lra.
Qed.

Lemma error_constant_weaken N q C D : error_constant N q C -> C <= D -> error_constant N q D.
Proof.
  intros H Hle a step M h Hstep Hh x Hx. apply Rle_trans with (1 := H a step M h Hstep Hh x Hx).
  apply Rmult_le_compat_r; [apply (Rle_trans _ _ _ (Rabs_pos _) (proj2 Hh x Hx)) |].
  apply Rmult_le_compat_r; [apply pow_le; lra | assumption].
Qed.

Lemma lebesgue_constant_weaken N C D : lebesgue_constant N C -> C <= D -> lebesgue_constant N D.
Proof. intros H Hle x Hx%H. lra. Qed.

(** * The node product *)

(** Remove an end node that leaves [x] between the others: its factor is at most [N]. *)
Lemma node_product_bound N :
  (1 <= N)%nat -> forall a x, a <= x <= a + INR N -> Rabs (node_product (S N) (nodes a 1) x) <= INR (fact N) / 4.
Proof.
  unfold node_product. induction 1 as [| N HN IH]; intros a x Hx.
  - unfold nodes. simpl in *. pose proof (Rle_0_sqr (x - a - / 2)). unfold Rsqr in *. apply Rabs_le. nra.
  - apply le_INR in HN. change (INR 1) with 1 in HN. rewrite fact_simpl, mult_INR. rewrite S_INR in *.
    unfold Rdiv. rewrite Rmult_assoc. destruct (Rle_dec x (a + INR N)).
    + rewrite product_last, Rmult_comm, Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos; [| apply IH; lra].
      unfold nodes. rewrite S_INR. apply Rabs_le. lra.
    + rewrite product_first, Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos.
      * unfold nodes. simpl. apply Rabs_le. lra.
      * erewrite product_ext; [apply (IH (a + 1) x); lra |]. intros. unfold nodes. rewrite S_INR. ring.
Qed.

Lemma newton_term_bound N a x D B :
  (1 <= N)%nat -> a <= x <= a + INR N -> Rabs D <= B / INR (fact (S N)) ->
  Rabs (D * node_product (S N) (nodes a 1) x) <= B / (4 * INR (S N)).
Proof.
  intros HN Hx HD. rewrite Rabs_mult. eapply Rle_trans.
  - apply Rmult_le_compat; try apply Rabs_pos; [exact HD | now apply node_product_bound].
  - right. rewrite fact_simpl, mult_INR. field. split; [now apply not_0_INR | apply INR_fact_neq_0].
Qed.

(** * The first constants *)

Lemma distinct_extend n z x : distinct n z -> ~ among n z x -> distinct (S n) (update z (S n) x).
Proof.
  intros Hz Hnew i k Hi Hk. unfold update. destruct (Nat.eqb_spec i (S n)), (Nat.eqb_spec k (S n)); intros Heq.
  - lia.
  - destruct Hnew. rewrite Heq. apply among_node. lia.
  - destruct Hnew. rewrite <- Heq. apply among_node. lia.
  - apply Hz; [lia | lia | assumption].
Qed.

(** The classical bound: take [x] as one more node, and the error is the last term of Newton's form. *)
Lemma error_constant_classical N : (1 <= N)%nat -> error_constant N (S N) (1 / (4 * INR (S N))).
Proof.
  intros HN. apply error_constant_of_unit. intros M h Hh x Hx.
  pose proof (nodes_distinct N 0 1 Rlt_0_1) as Hnodes. assert (0 < INR (S N)) by (apply lt_0_INR; lia).
  destruct (classic (among N (nodes 0 1) x)) as [Hnode | Hnew].
  - rewrite interpolate_among, Rminus_eq_0, Rabs_R0 by assumption.
    apply Rmult_le_pos; [left; apply Rdiv_lt_0_compat; lra | apply (Rle_trans _ _ _ (Rabs_pos _) (proj2 Hh x Hx))].
  - pose proof (distinct_extend _ _ _ Hnodes Hnew) as Hz. set (z := update _ _ _) in Hz.
    rewrite Rabs_minus_sym, <- (interpolate_among (S N) z (h O) x Hz), newton_step; try assumption.
    + replace (1 / _ * M) with (M / (4 * INR (S N))) by (field; lra). apply newton_term_bound; [assumption | lra |].
      apply divided_bound with (1 := Hz) (2 := Hh). intros i Hi. unfold z, update.
      destruct (Nat.eqb_spec i (S N)); [assumption |]. rewrite nodes_unit. split; [apply pos_INR | apply le_INR; lia].
    + intros i Hi. exists i. split; [lia |]. symmetry. apply update_other. lia.
    + exists (S N). split; [lia |]. symmetry. apply update_same.
Qed.

Lemma error_constant_linear : error_constant 1 1 (1 / 2).
Proof.
  apply error_constant_of_unit. simpl INR. intros M h [Hchain HM] x Hx.
  pose proof (lipschitz_of_derivative_bound _ _ _ _ _ (Hchain O (le_n _)) HM x) as Hlipschitz.
  pose proof (Hlipschitz 0 Hx ltac:(lra)) as Hleft. rewrite (Rabs_left1 (0 - x)) in Hleft by lra.
  pose proof (Hlipschitz 1 Hx ltac:(lra)) as Hright. rewrite (Rabs_pos_eq (1 - x)) in Hright by lra.
  replace (_ - h O x) with ((1 - x) * (h O 0 - h O x) + x * (h O 1 - h O x))
    by (unfold interpolate, basis; simpl; rewrite !nodes_unit; simpl; field).
  eapply Rle_trans; [apply Rabs_triang |]. rewrite !Rabs_mult, (Rabs_pos_eq x), (Rabs_pos_eq (1 - x)) by lra.
  apply Rle_trans with (2 * x * (1 - x) * M); [nra |].
  apply Rmult_le_compat_r; [apply (Rle_trans _ _ _ (Rabs_pos _) (HM x Hx)) |].
  pose proof (Rle_0_sqr (x - / 2)). unfold Rsqr in *. lra.
Qed.

Lemma lebesgue_constant_linear : lebesgue_constant 1 1.
Proof.
  intros x Hx. unfold basis. simpl in *. rewrite !nodes_unit. simpl.
  replace (0 - 1) with (-1) by ring. rewrite !Rminus_0_r, !Rabs_pos_eq; lra.
Qed.

Lemma error_constant_of_lebesgue N Lambda : lebesgue_constant N Lambda -> error_constant N 0 (Lambda + 1).
Proof.
  intros H a step M h Hstep [_ HM] x Hx. pose proof (interpolate_bound _ _ _ _ _ _ _ H Hstep HM Hx) as Hbound.
  specialize (HM x Hx). rewrite pow_O. split_Rabs; lra.
Qed.

(** * One more node *)

(** [x] lies among the first [N + 1] nodes or among the last, and the other node adds one term of Newton's form. *)
Lemma remove_end_node N q M h x :
  (1 <= N)%nat -> (q <= S N)%nat -> smooth 0 (INR (S N)) q M h -> 0 <= x <= INR (S N) ->
  exists a, 0 <= a <= 1 /\ a <= x <= a + INR N /\
    Rabs (interpolate (S N) (nodes 0 1) (h O) x - interpolate N (nodes a 1) (h O) x) <=
      2 ^ (S N - q) * M / (4 * INR (S N)).
Proof.
  intros HN Hq Hh Hx.
  assert (Hwindow : exists s, (s <= 1)%nat /\ INR s <= x <= INR s + INR N).
  { apply le_INR in HN. rewrite S_INR in Hx.
    destruct (Rle_dec x (INR N)); [exists O | exists 1%nat]; simpl in *; split; auto; lra. }
  destruct Hwindow as (s & Hs & Hwindow). exists (INR s).
  split; [split; [apply pos_INR | now apply (le_INR s 1)] | split; [assumption |]].
  rewrite newton_step; try (apply nodes_distinct; lra).
  - apply newton_term_bound; try assumption. replace 2 with (2 / 1) by field.
    apply divided_bound_spaced with (1 := Rlt_0_1) (2 := Hh) (3 := Hq); intros i Hi; rewrite !nodes_unit.
    + rewrite S_INR. lra.
    + split; [apply pos_INR | now apply le_INR].
  - intros i Hi. exists (s + i)%nat. split; [lia |]. unfold nodes. rewrite plus_INR. ring.
Qed.

Lemma error_constant_step N q C :
  (1 <= N)%nat -> (q <= S N)%nat -> error_constant N q C ->
  error_constant (S N) q (C + 2 ^ (S N - q) / (4 * INR (S N))).
Proof.
  intros HN Hq H. apply error_constant_of_unit. intros M h Hh x Hx.
  destruct (remove_end_node N q M h x HN Hq Hh Hx) as (a & Ha & Hwindow & Hterm).
  assert (Hrest : Rabs (interpolate N (nodes a 1) (h O) x - h O x) <= C * 1 ^ q * M).
  { apply H; [lra | | lra]. apply smooth_restrict with (1 := Hh); rewrite ?S_INR; lra. }
  rewrite pow1 in Hrest. clear - Hterm Hrest. split_Rabs; lra.
Qed.

(** Interpolate the signs of the basis at [x]. *)
Lemma lebesgue_attained n z x :
  distinct n z ->
  exists h, (forall t, Rabs (h t) <= 1) /\ sum (S n) (fun i => Rabs (basis n z i x)) = interpolate n z h x.
Proof.
  intros Hz. exists (fun t => if Rcase_abs (sum (S n) (fun i => basis n z i t * basis n z i x)) then -1 else 1). split.
  - intros t. apply Rabs_le. destruct (Rcase_abs _); lra.
  - apply sum_ext. intros i Hi. rewrite (combination_at_node n z (fun k => basis n z k x)) by (auto; lia).
    unfold Rabs. destruct (Rcase_abs _); ring.
Qed.

Lemma lebesgue_constant_step N Lambda :
  (1 <= N)%nat -> lebesgue_constant N Lambda -> lebesgue_constant (S N) (Lambda + 2 ^ S N / (4 * INR (S N))).
Proof.
  intros HN H x Hx. destruct (lebesgue_attained (S N) _ x (nodes_distinct _ 0 1 Rlt_0_1)) as (h & Hsigns & ->).
  destruct (remove_end_node N O 1 (fun _ => h) x HN) as (a & _ & Hwindow & Hterm);
    [lia | split; [lia | auto] | assumption |].
  pose proof (interpolate_bound N Lambda a 1 h 1 x H Rlt_0_1 ltac:(auto) ltac:(lra)) as Hrest.
  rewrite Nat.sub_0_r in Hterm. clear - Hterm Hrest. split_Rabs; lra.
Qed.
